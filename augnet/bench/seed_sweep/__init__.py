"""The seed sweep: `runner` repeats a search with many seeds, and `summary` says what they show."""
