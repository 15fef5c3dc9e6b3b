"""A sized network as labels, sheets and the bill see it, whatever flows in its pipes.

`sized_network.SizedNetwork` is that view. Each discipline fills it in from its own result.
"""
