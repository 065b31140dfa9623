"""The studies behind the manual: the readings of the paper, its parameters, and other problems."""
