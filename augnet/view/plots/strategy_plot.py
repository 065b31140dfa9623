"""Plot the gap of a static search beside that of a dynamic one."""

from matplotlib.axes import Axes

from augnet.base.number_format import exact
from augnet.explain.labels import plot_labels, titles
from augnet.explain.seed_sweep import ONE_SEED
from augnet.explain.verdict import Proof, optimum_of
from augnet.search import Result
from augnet.view.palette import BLUE, GREEN, ORANGE
from augnet.view.plots.axes import add_caption, axes_or_new, finish


def strategies(
    static: Result, dynamic: Result, ax: Axes | None = None, *, prove: Proof = True
) -> Axes:
    """Plot the gap of two searches to the bound, as their epochs go by.

    One seed cannot tell which strategy is better. `sweep` draws many.

    Parameters
    ----------
    static, dynamic : Result
        Two searches of one problem, usually a static and a dynamic one.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new pyplot figure.
    prove : bool, float or Optimum, default True
        How to come by the optimum, as in `augnet.animate`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    ax, bound = axes_or_new(ax), static.upper_bound

    def gap(value: float) -> float:
        return 100 * (1 - value / bound) if bound else 0

    for result, colour, style in ((static, BLUE, "-"), (dynamic, ORANGE, "--")):
        k, gaps = [e.k for e in result.history], [gap(e.best) for e in result.history]
        name = f"{result.settings.to_dict()['strategy']} {exact(result.value)}"
        ax.step(k, gaps, where="post", color=colour, linestyle=style, linewidth=2, label=name)
    if optimum := optimum_of(static.problem, prove):  # which has a gap too
        ax.axhline(
            gap(optimum.value), color=GREEN, label=f"optimum {exact(optimum.value)}", zorder=1
        )
    ax.set(xlabel=plot_labels.ATTEMPT, ylabel=plot_labels.GAP, xscale="log")
    ax.xaxis.set_major_formatter("{x:g}")
    ax.legend(frameon=False)
    ax.spines[["top", "right"]].set_visible(False)
    method = titles.heuristic_name(static.settings.to_dict()["heuristic"])
    add_caption(ax, ONE_SEED, ax.xaxis.label)
    return finish(ax, f"{plot_labels.STRATEGIES}, {method}", static.problem.name)
