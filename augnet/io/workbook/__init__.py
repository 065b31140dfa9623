"""Open the workbooks of spreadsheet programs, choose among their sheets, and write xlsx."""
