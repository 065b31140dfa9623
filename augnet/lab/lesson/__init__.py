"""The lesson: its source (lesson.toml), and the screens and the course that are made from it."""
