"""The studies behind the manual: the readings of the paper, its learning, and other problems."""
