"""A note on paper: its pages, and what they have room for."""
