"""What the usual names of layers, blocks and tags stand for."""
