"""Find the capacities of a table: in a row, in a column, or in a list apart from the items."""
