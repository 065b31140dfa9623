"""The lab's page, and the two ways to reach it from Python: a server and a notebook widget."""
