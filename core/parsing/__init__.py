"""Numbers, quantities, counts and coordinates as users type them."""
