"""Still plots. Each takes an `ax`, makes one with pyplot if it gets none, and returns it."""

from augnet.view.plots.heat_maps import packings, weights
from augnet.view.plots.network_diagram import network
from augnet.view.plots.progress import convergence, strategies
from augnet.view.plots.weight_plane import weight_map

__all__ = ["convergence", "network", "packings", "strategies", "weight_map", "weights"]
