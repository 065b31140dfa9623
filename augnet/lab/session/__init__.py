"""The lab without any page or server: recipes, the runs that they make, and their cache."""
