"""The sections of the calculation note of a water network. `contents.py` puts them in order."""
