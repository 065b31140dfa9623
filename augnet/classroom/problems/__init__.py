"""Small problems that can be worked by hand, and the search for those that teach something."""
