"""The prompt of `augnet step`: its commands, and their completion."""
