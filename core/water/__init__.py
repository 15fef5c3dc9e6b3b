"""Sizing a network of water under pressure. `sizing.py` is the way in, and `steps.py` has the steps in order."""
