"""Things that know nothing of knapsacks: array types, limits, checks and safe writing."""
