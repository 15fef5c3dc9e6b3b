"""From the cells of a section table to a network."""
