"""`size` and its result, for the water supply and the drains together."""
