"""How a search gets on, epoch by epoch."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from augnet.base.number_format import exact
from augnet.explain.labels import captions, titles
from augnet.explain.labels import plot_labels as words
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof, optimum_of, verdict_of
from augnet.search import Result
from augnet.trace import Trace
from augnet.view.palette import BLUE, FAINT, GREEN, INK, MUTED, ORANGE
from augnet.view.plots.common import axes_or_new, epochs_of, titled

_LINES = {"greedy": (MUTED, ":"), "optimum": (GREEN, "-"), "bound": (INK, "--")}


def convergence(source: Trace | Result, ax: Axes | None = None, *, prove: Proof = True) -> Axes:
    """KV of each epoch and the best so far, against greedy, the optimum and the bound.

    `prove` says how to come by the optimum, as in `animate`.
    """
    ax = axes_or_new(ax)
    epochs = epochs_of(source) if isinstance(source, Trace) else source.history
    verdict = (
        Story(source, prove).verdict if isinstance(source, Trace) else verdict_of(source, prove)
    )
    size = 5 if len(epochs) < 200 else 2
    for repeat, label, colour, fill in (
        (True, captions.REPEAT, FAINT if size < 5 else MUTED, "none"),
        (False, captions.NEW, BLUE, BLUE),
    ):
        if points := [(epoch.k, epoch.value) for epoch in epochs if epoch.repeat == repeat]:
            ax.plot(*zip(*points, strict=True), "o", ms=size, color=colour, mfc=fill, label=label)
    k, best = zip(*((epoch.k, epoch.best) for epoch in epochs), strict=True)
    ax.step(k, best, where="post", color=BLUE, linewidth=2, label=captions.BEST)
    for term, value, text in verdict.benchmarks if verdict else ():
        if term in _LINES:
            colour, style = _LINES[term]
            ax.axhline(value, color=colour, linestyle=style, label=f"{term} {text}", zorder=1)
    ax.set(xlabel=words.EPOCH, ylabel=words.VALUE)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=3, frameon=False, fontsize=9)
    ax.spines[["top", "right"]].set_visible(False)
    return titled(ax, words.CONVERGENCE, source.problem.name)


def strategies(
    static: Result, dynamic: Result, ax: Axes | None = None, *, prove: Proof = True
) -> Axes:
    """The gap of two searches as their epochs go by, usually a static and a dynamic one."""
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
    ax.set(xlabel=words.ATTEMPT, ylabel=words.GAP, xscale="log")
    ax.xaxis.set_major_formatter("{x:g}")
    ax.legend(frameon=False)
    ax.spines[["top", "right"]].set_visible(False)
    method = titles.heuristic_name(static.settings.to_dict()["heuristic"])
    return titled(ax, f"{words.STRATEGIES}, {method}", static.problem.name)
