"""From a CSV or XLSX file to its cells."""
