"""How exactly drawn points are compared. The tolerances that a user may set are in `config.project.Tolerances`."""

SNAP_M = 0.002  # points this close are one point
SLACK_M = 1e-6  # added to a limit, so that a gap of exactly the limit is within it in any unit
TINY_M = 1e-12  # stands for a length of zero in a division
TINY_M2 = 1e-18  # and this for the square of one

# Lengths are rounded to this many decimals of a metre before they are ranked, so that noise never breaks a tie.
RANKING_DECIMALS = 6

# Draughtsmen use round coordinates. A grid is shifted by this odd share of a cell, so that none lies on its lines.
GRID_SHIFT = 0.123
