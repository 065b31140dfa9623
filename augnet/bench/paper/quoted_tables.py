"""The paper's Tables 1–3, quoted. Every figure is an average gap in percent.

Each column lists the nine sizes in the order of `SIZES`, then the paper's own average.
"""

SIZES = [(m, n) for m in (5, 10, 30) for n in (100, 250, 500)]

# By heuristic and strategy. Table 1's AugNN columns and Table 3's are the dynamic ones.
GAPS = {
    ("kmw", "none"): (1.43, 0.55, 0.24, 2.79, 1.13, 0.44, 4.37, 2.08, 1.13, 1.57),
    ("st", "none"): (1.82, 0.60, 0.29, 2.76, 0.94, 0.46, 3.65, 1.69, 0.96, 1.46),
    ("kmw", "static"): (0.67, 0.21, 0.09, 1.29, 0.51, 0.22, 2.31, 1.25, 0.74, 0.81),
    ("kmw", "dynamic"): (0.65, 0.21, 0.09, 1.22, 0.50, 0.22, 2.28, 1.23, 0.74, 0.79),
    ("st", "static"): (0.68, 0.24, 0.11, 1.18, 0.48, 0.20, 2.05, 0.99, 0.63, 0.73),
    ("st", "dynamic"): (0.67, 0.23, 0.11, 1.16, 0.46, 0.20, 2.01, 0.97, 0.62, 0.71),
    ("both", "static"): (0.63, 0.21, 0.09, 1.16, 0.46, 0.19, 2.01, 0.99, 0.63, 0.71),
    ("both", "dynamic"): (0.61, 0.20, 0.09, 1.13, 0.45, 0.19, 1.98, 0.97, 0.62, 0.69),
}

# Table 1: by how many percent AugNN narrows the base heuristic's gap. ST's average is as
# printed, though its rows average 52.79.
IMPROVEMENTS = {
    "kmw": (54.65, 62.05, 61.97, 56.27, 55.75, 50.38, 47.79, 40.77, 34.71, 51.59),
    "st": (63.12, 61.88, 61.63, 57.97, 50.89, 56.52, 44.93, 42.49, 35.64, 51.15),
}

# Table 3: the other methods, as the paper quotes them from their authors.
OTHER_METHODS: dict[str, tuple[float | None, ...]] = {
    "GA-CB": (0.59, 0.14, 0.05, 0.94, 0.30, 0.14, 1.69, 0.68, 0.35, 0.54),
    "MKP-M": (0.60, 0.17, 0.09, 1.17, 0.45, 0.20, 2.23, 1.38, 0.82, 0.79),
    "GA-HV": (0.72, 0.36, 0.34, 1.26, 0.74, 0.64, 2.14, 1.36, 1.20, 0.97),
    "MKP-P": (0.95, 0.31, 0.12, 2.12, 0.66, 0.29, 4.85, 2.02, 1.03, 1.37),
    "MKP-VZ": (7.63, 4.61, 3.02, 10.65, 6.74, 4.99, 11.11, 7.81, 6.28, 6.98),
    "ADP-B": (None, None, None, None, None, None, None, 0.97, 0.52, 0.75),
}
