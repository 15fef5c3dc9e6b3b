"""The choice of each pipe's size."""
