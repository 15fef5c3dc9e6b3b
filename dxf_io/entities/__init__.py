"""The geometry of single entities: curves, texts and arrays."""
