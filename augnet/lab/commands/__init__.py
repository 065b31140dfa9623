"""The commands that the lab's page can send, one module for each topic.

To add a topic, add a module here with a dictionary `COMMANDS` from each command's name to a
function of the session, the request and the job.
"""
