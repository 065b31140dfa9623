"""Still plots of a problem or a search, drawn with matplotlib.

Each plot is a function that draws on an `ax`, makes one with pyplot if it gets none, and returns
it. To add a plot:

1. write its function in a module of this folder, beginning with `axes_or_new` and ending with
   `finish` (both in `axes.py`), with its words in `explain/labels/plot_labels.py`;
2. export it below;
3. to give it a `--kind`, call it from a short function in `cli/commands/plot.py`, and list that in
   `KINDS` there.

`convergence_plot.py` is a good one to copy from.
"""

from augnet.view.plots.convergence_plot import convergence
from augnet.view.plots.heat_maps import packings, weights
from augnet.view.plots.network_diagram import network
from augnet.view.plots.search_plot import search
from augnet.view.plots.seed_sweep_plot import sweep
from augnet.view.plots.strategy_plot import strategies
from augnet.view.plots.weight_map_plot import weight_map

__all__ = [
    "convergence",
    "network",
    "packings",
    "search",
    "strategies",
    "sweep",
    "weight_map",
    "weights",
]
