"""The text of what a lecturer hands out: slides, worksheets and generated problems."""
