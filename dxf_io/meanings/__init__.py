"""What a layer, a block, an attribute or a text stands for."""
