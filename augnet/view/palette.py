"""Colours from Okabe and Ito's set, which colour-blind readers can tell apart.

No meaning rests on colour alone: each also has a shape, a fill or a label.
"""

INK = "#1d2733"
MUTED = "#5c6773"
FAINT = "#c9d0d8"
PANEL = "#f1f4f7"
PAPER = "#ffffff"

BLUE = "#0072b2"  # in the knapsack
SKY = "#9fd0ee"  # competing
ORANGE = "#e69f00"  # live now
GREEN = "#009e73"  # better
RED = "#d55e00"  # does not fit
PURPLE = "#cc79a7"
CREAM = "#fdf0d5"  # behind what stands out

SERIES = (BLUE, ORANGE, GREEN, RED, PURPLE, "#56b4e9", INK, MUTED)
MARKERS = "os^DvPX*"
