"""Check a design as it is drawn: read its size labels, find their pipes, and judge them. Start at `verify.py`."""
