"""The panels that stay open beside the view: the results and the calculators."""
