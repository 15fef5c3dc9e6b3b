"""A sized network as labels, sheets and the bill see it, whatever flows in its pipes."""
