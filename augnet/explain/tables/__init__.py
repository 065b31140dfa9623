"""The small tables that the views draw: a ranking, the room left, weights and packings."""
