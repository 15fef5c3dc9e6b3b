"""What is to be bought, and what it costs.

`takeoff` counts, `estimate` adds waste, stock lengths and prices, and `grid` lays the bill out as tables.
"""
