"""The cheapest sizes that meet every limit."""
