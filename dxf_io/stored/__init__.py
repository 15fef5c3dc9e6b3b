"""What PlomberCAD stores in a drawing, and reads back from it."""
