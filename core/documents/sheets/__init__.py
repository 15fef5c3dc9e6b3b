"""Printable sheets, as lines and words on paper. `compose.compose` is the way in, and a front end only draws these.

A new system gets its line in `pens.py`, and a new kind of device its symbol in `symbols.py`.
"""
