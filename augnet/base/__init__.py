"""Tools that know nothing of knapsacks: array types, limits, checks, ties and safe writing."""
