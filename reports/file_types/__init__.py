"""Writers of CSV, JSON, PDF and SVG. They know nothing of pipes, so any document can use them."""
