"""The lesson: its source (lesson.toml), and the screens and the course that are made from it.

Nothing here runs a search. The caller supplies the trace of each scene.
"""
