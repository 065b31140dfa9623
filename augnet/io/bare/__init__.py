"""Files of bare numbers, in the layouts of the public benchmark sets and of courses."""

from augnet.io.bare.reading import parse, recognises

__all__ = ["parse", "recognises"]
