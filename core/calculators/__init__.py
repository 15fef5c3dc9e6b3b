"""The quick calculators, and the comparison of methods."""
