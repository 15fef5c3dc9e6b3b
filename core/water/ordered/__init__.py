"""The network as a tree from its origins, in arrays. `ordered_network.py` explains the slots that index them."""
