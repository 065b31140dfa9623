"""Lay out the frames of the search level: one for each run, and a last one for the result."""

import numpy as np
from matplotlib import style

from augnet.base.number_format import exact
from augnet.explain.overview import Overview, RunOverview
from augnet.explain.storyboard import Stop
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.pacing import Transition, hold
from augnet.view.animator.panels.headings import HEADLINE, title_bar
from augnet.view.palette import PAPER
from augnet.view.plots import search_plot

_PLOT = Box(162, 152, 858, 492)  # with room at the sides for names and legends


class SearchLayout:
    """Draws the search level. A search of one run has a frame for each improvement instead.

    A stop's `phase` is the k of the last epoch that its frame shows.
    """

    def __init__(self, overview: Overview) -> None:
        self.overview, self.notice = overview, ""
        epochs = [int(run.columns.last[-1]) for run in overview.runs]
        if len(epochs) == 1:
            columns = overview.best_run.columns
            epochs = [int(columns.last[0]), *columns.last[columns.improved].tolist()]
        self.stops = [*(Stop("search", k) for k in epochs), Stop("result", overview.best_epoch)]

    def transition(self, stop: Stop, before: Stop | None, fps: float, last: bool) -> Transition:
        """Time a stop. One that shows a better packing than all before it lasts twice as long."""
        improves = self._improves(self.overview.run_of(stop.phase))
        return Transition(stop, [], hold(2 if improves else 1, fps, last))

    def draw(self, canvas: Canvas, stop: Stop) -> None:
        """Fill the canvas with the search up to a stop."""
        overview, run = self.overview, self.overview.run_of(stop.phase)
        is_result = stop.kind == "result"
        canvas.clear()
        runs = len(overview.runs) if is_result else run.number
        with style.context("default"):  # the frame has fixed sizes and colours
            panels = search_plot.draw(overview, run, runs, canvas.subplot(_PLOT), gap=0.9)
        canvas.plots = [*panels.values()]
        if is_result:
            position, headline = f"result: epoch {overview.best_epoch}", overview.sentence
        elif "runs" in panels:
            position, headline = f"run {run.number} of {len(overview.runs)}", self._outcome(run)
        else:
            row, position = overview.record.row(stop.phase), f"epoch {stop.phase}"
            standing = ", the best so far" if row else ""
            headline = f"Epoch {stop.phase} packs {exact(overview.record.value[row])}{standing}."
            # Hide the epochs that are still to come, and the title that tells how the run ends.
            panels["values"].set_title("", loc="left")
            edge = float(np.searchsorted(run.columns.last, stop.phase)) + 0.5
            for ax in canvas.plots:
                ax.axvspan(edge, ax.get_xlim()[1], color=PAPER, linewidth=0, zorder=2.4)
        title_bar(canvas, overview.problem.name, self.notice or overview.method, position)
        canvas.headline(HEADLINE, headline, 26, 30)
        canvas.commit()

    def _improves(self, run: RunOverview) -> bool:
        return run.number == 1 or run.best > self.overview.runs[run.number - 2].best_so_far

    def _outcome(self, run: RunOverview) -> str:
        said = f"Run {run.number}, with {run.heuristic}, reaches {exact(run.best)}"
        if not self._improves(run):
            return f"{said}; the best is still {exact(run.best_so_far)}."
        return f"{said}, the best so far." if run.number > 1 else f"{said}."
