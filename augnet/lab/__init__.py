"""One live run that takes commands, and the faces in front of it."""
