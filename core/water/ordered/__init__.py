"""The network as a tree from its origins, in arrays."""
