"""The files of the bill of materials. They write out the grids that `core/documents/bill` makes."""
