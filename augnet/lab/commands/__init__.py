"""The commands that the lab's page can send, one module for each topic.

Each module has a dictionary `COMMANDS` from a command's name to its function. That is called with
the `job`, and with the request's entries by name, each checked against its annotation.
"""
