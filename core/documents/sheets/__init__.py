"""Printable sheets, as lines and words on paper. Each front end only has to draw these."""
