"""How a search gets on, epoch by epoch."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from augnet.explain import titles
from augnet.explain.judgement import judged
from augnet.explain.story import Story
from augnet.explain.verdict import Proof
from augnet.search import Result
from augnet.trace import Trace
from augnet.view.labels import cut
from augnet.view.palette import BLUE, FAINT, GREEN, INK, MUTED, ORANGE
from augnet.view.plots.common import axes_or_new, epochs_of, titled

_LINES = {"greedy": (MUTED, ":"), "optimum": (GREEN, "-"), "bound": (INK, "--")}


def convergence(source: Trace | Result, ax: Axes | None = None, *, prove: Proof = True) -> Axes:
    """KV of each epoch and the best so far, against greedy, the optimum and the bound.

    `prove` says how to come by the optimum, as in `animate`.
    """
    ax = axes_or_new(ax)
    epochs = epochs_of(source) if isinstance(source, Trace) else source.history
    verdict = Story(source, prove).verdict if isinstance(source, Trace) else judged(source, prove)
    size = 5 if len(epochs) < 200 else 2
    for repeat, label, colour, fill in (
        (True, "repeat", FAINT if size < 5 else MUTED, "none"),
        (False, "new packing", BLUE, BLUE),
    ):
        if points := [(epoch.k, epoch.value) for epoch in epochs if epoch.repeat == repeat]:
            k, values = zip(*points, strict=True)
            ax.plot(
                k, values, "o", markersize=size, color=colour, markerfacecolor=fill, label=label
            )
    best = [epoch.best for epoch in epochs]
    ax.step(
        [epoch.k for epoch in epochs],
        best,
        where="post",
        color=BLUE,
        linewidth=2,
        label="best so far",
    )
    for term, value, text in verdict.benchmarks if verdict else ():
        if term in _LINES:
            colour, style = _LINES[term]
            ax.axhline(value, color=colour, linestyle=style, label=f"{term} {text}", zorder=1)
    ax.set(xlabel="epoch k", ylabel="packed value (KV)")
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, -0.14),
        ncols=3,
        frameon=False,
        fontsize=9,
        columnspacing=1.4,
        handletextpad=0.4,
    )
    ax.spines[["top", "right"]].set_visible(False)
    return titled(ax, f"KV by epoch: {cut(source.problem.name)}")


def strategies(static: Result, dynamic: Result, ax: Axes | None = None) -> Axes:
    """The gap of two searches as their epochs go by, usually a static and a dynamic one."""
    ax = axes_or_new(ax)
    for result, colour, style in ((static, BLUE, "-"), (dynamic, ORANGE, "--")):
        gaps = [
            100 * (1 - epoch.best / (result.upper_bound or 1)) * bool(result.upper_bound)
            for epoch in result.history
        ]
        k = [epoch.k for epoch in result.history]
        name = f"{result.settings.to_dict()['strategy']}: {result.gap_percent:.2f}%"
        ax.step(k, gaps, where="post", color=colour, linestyle=style, linewidth=2, label=name)
    ax.set(xlabel="epoch k, repeats included", ylabel="gap of the best so far, %", xscale="log")
    ax.legend(frameon=False)
    ax.spines[["top", "right"]].set_visible(False)
    method = titles.heuristic_name(static.settings.to_dict()["heuristic"])
    return titled(ax, f"Static beside dynamic: {cut(static.problem.name)}, {method}")
