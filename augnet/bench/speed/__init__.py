"""The timings behind the manual, and a way to time this checkout beside another."""
