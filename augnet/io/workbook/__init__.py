"""Open the workbooks of spreadsheet programs, with a module for each kind, and write xlsx."""
