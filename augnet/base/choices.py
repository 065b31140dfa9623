"""The values that options may take. Nothing heavy is imported, so `--help` can use them."""

HEURISTICS = ("kmw", "st", "both", "priced")
STRATEGIES = ("none", "static", "dynamic", "noise", "elite", "evolve")
SWITCH = ("on", "off")
READINGS = ("tables", "printed")
ENGINES = ("network", "fast")
LEVELS = ("signal", "pass", "epoch")
VIEW_LEVELS = (*LEVELS, "search")  # a picture can also show a whole search at once
FORMATS = ("csv", "tsv", "xlsx", "json", "orlib", "sac94")
READ_FORMATS = (
    *FORMATS,
    "markdown",
    "ods",
    "xls",
    "nm",
    "nm-by-item",
    "items",
    "gk",
    "pairs",
    "pisinger",
)
PEERS = ("highs", "cpsat", "scip")
#: The phenomena that `showcase` can find a problem for.
PHENOMENA = ("greedy-misses", "disagree", "scarce", "refill", "backtrack")
