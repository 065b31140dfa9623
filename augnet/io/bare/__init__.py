"""Files of bare numbers, in the layouts of the public benchmark sets and of courses."""

from augnet.io.bare.choice import parse, recognises

__all__ = ["parse", "recognises"]
