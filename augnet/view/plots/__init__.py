"""Still plots. Each takes an `ax`, makes one with pyplot if it gets none, and returns it."""

from augnet.view.plots.figure_one import network
from augnet.view.plots.heat_maps import packings, weights
from augnet.view.plots.plane import weight_map
from augnet.view.plots.progress import convergence, strategies

__all__ = ["convergence", "network", "packings", "strategies", "weight_map", "weights"]
