"""The lab as one HTML file, in which Pyodide runs the same Python code with no server."""
