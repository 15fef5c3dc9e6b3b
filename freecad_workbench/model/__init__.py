"""A document's plumbing as a whole: finding its objects, making new ones, and reading the network from them."""
