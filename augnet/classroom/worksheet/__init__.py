"""Worksheets: choose an exercise, solve it as a student would, and write the class's files.

`exercise_search` finds an `Exercise`, which works itself by hand. `pages`, `answer_key` and
`moodle` each write it in one format, and `class_folder` puts those files together.
"""
