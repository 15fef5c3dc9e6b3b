"""Writers of CSV, JSON, PDF, SVG and XLSX. They know nothing of pipes, so any document can use them."""
