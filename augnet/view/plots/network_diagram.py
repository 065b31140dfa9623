"""Plot the paper's Figure 1, or any network at one moment."""

import networkx as nx
from matplotlib.axes import Axes

from augnet.errors import SettingsError
from augnet.problem import Problem
from augnet.search import Search, record_of
from augnet.view.palette import BLUE, INK, MUTED, RED
from augnet.view.plots.axes import axes_or_new, finish

_LOWERED = str.maketrans("0123456789n", "₀₁₂₃₄₅₆₇₈₉ₙ")
_WORDS = (  # each at its x and y
    (30, 8, "input layer", MUTED),
    (180, 8, "hidden layer", MUTED),
    (330, 8, "output layer", MUTED),
    (72, 78, "OFI", INK),
    (306, 78, "OFTKᵢ", BLUE),
    (292, 228, "OFKTᵢ", RED),
    (180, 284, "OFKI: 1 next pass, 2 next epoch, 0 stop", RED),
)


def network(
    source: "Problem | Search | nx.DiGraph[str] | None" = None, ax: Axes | None = None
) -> Axes:
    """Plot the paper's Figure 1, with its layers, weights and signals, or any other network.

    Parameters
    ----------
    source : Problem, Result, SearchRecord, Trace or networkx.DiGraph, optional
        A problem or a search of it, or what a trace's `graph_at` returns. The default is the
        general form, with T₁…Tₙ.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    from augnet.view.animator.canvas import Box, Canvas  # the animator imports the plots
    from augnet.view.animator.panels.layered_graph import GraphPanel

    if not isinstance(source, Problem | nx.DiGraph | None):
        (record := record_of(source)).header.require_figure_1("The plot of the network")
        source = record.problem
    if isinstance(source, nx.DiGraph) and any("layer" not in x for x in source.nodes.values()):
        raise SettingsError("Every node needs the number of its layer, as in add_node(1, layer=0).")
    canvas = Canvas(ax := axes_or_new(ax), zoom=3.2)
    if isinstance(source, nx.DiGraph):
        GraphPanel(source, Box(-18, 0, 390, 284), 14, (72, 34)).draw(canvas, 12)
    else:
        GraphPanel(_figure_1(source), Box(14, 24, 332, 246), 6, (32, 32)).draw(canvas, 14)
        for x, y, words, colour in _WORDS:
            canvas.text(x, y, words, 14, colour, align=0.5)
    canvas.commit()
    ax.set(xlim=(-20, 380), ylim=(296, -4))
    return finish(ax, "The network", source.name) if isinstance(source, Problem) else ax


def _figure_1(problem: Problem | None) -> "nx.DiGraph[str]":
    numbers = range(1, problem.n + 1) if problem else [*range(1, 7), "n"]
    graph = nx.DiGraph([("K", "I")])
    nx.set_node_attributes(graph, {"I": 0, "K": 2}, "layer")
    for number in (str(number).translate(_LOWERED) for number in numbers):
        graph.add_node(item := f"T{number}", layer=1)
        graph.add_edges_from([("I", item), ("K", item)])
        graph.add_edge(item, "K", weight=1, label=f"ω{number}")
    return graph
