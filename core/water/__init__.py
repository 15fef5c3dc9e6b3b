"""Sizing a network of water under pressure. `sizing.py` runs the steps, each of which has a folder."""
