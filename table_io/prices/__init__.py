"""From the cells of a price list to prices."""
