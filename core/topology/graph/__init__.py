"""The pipes while they are being joined, and the search for what lies near them."""
