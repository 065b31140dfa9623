"""Still plots of a problem or a search, drawn with matplotlib.

Each plot is a function that draws on an `ax`, makes one with pyplot if it gets none, and returns
it. To add one, copy `convergence_plot.py`, which begins with `axes_or_new` and ends with `finish`,
and export it below. For a `--kind`, give it a size and a case in `cli/commands/plot.py`.
"""

from augnet.view.figures import save_figure
from augnet.view.plots.convergence_plot import convergence
from augnet.view.plots.heat_maps import packings, weights, weights_beside
from augnet.view.plots.network_diagram import network
from augnet.view.plots.search_plot import search
from augnet.view.plots.seed_sweep_plot import race, strategies, sweep
from augnet.view.plots.weight_map_plot import weight_map

__all__ = [
    "convergence",
    "network",
    "packings",
    "race",
    "save_figure",
    "search",
    "strategies",
    "sweep",
    "weight_map",
    "weights",
    "weights_beside",
]
