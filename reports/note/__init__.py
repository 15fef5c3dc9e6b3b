"""What any calculation note is made of: blocks of text, tables and charts, and their layout as HTML or as pages."""
