"""The search level as data: all runs of a search, and where its gain came from."""

from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.number_format import counted, exact, rounded
from augnet.errors import SettingsError
from augnet.explain.explanation import join_names
from augnet.explain.labels import titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.verdict import Proof, ReferenceValue, Verdict, optimum_of, verdict_of
from augnet.problem import Problem
from augnet.problem.optimum import Optimum
from augnet.search import Search, record_of
from augnet.search.record import RunSummary, SearchRecord
from augnet.trace import Trace

# The headings and legends of the search level. A view fills each {slot}.
WORDS = {
    "allRuns": "Each run, from its first packing up to its best",
    "foldedRepeats": "repeats, folded",
    "improvement": "improvement",
    "reinforceKey": "reinforce: push on after a gain",
    "backtrackKey": "backtrack: the weights drifted, so go back to the best",
    "learningSteps": "learning",
    "alpha": GLOSSARY["α"].label,
    "stage1": "stage 1: α grows",
    "stage2": "stage 2: α reset",
    "runBest": "run's best",
    "gain": "for the run's best:",
    "asPacked": "packed",
    "asWeights": "weights",
    "packedShades": "filled: in the knapsack; pale: in some repeats",
    "weightShades": "ω: red at {low} or less, blue at {high} or more",
    "oneEpoch": "Epoch {last} packs {value}",
    "foldedEpochs": "Epochs {first}–{last} repeat packings worth {value}",
    "thenReinforced": "then reinforce",
    "thenBacktracked": "a backtrack follows",
    "backtracksWithin": "backtracks on the way: {count}",
    "openEpoch": "Open epoch {k}",
    "notHeld": "Epoch {k} is not in this page",
    "heldFew": "This page holds the passes of these epochs (ringed):",
    "heldMany": "This page holds the passes of the {count} epochs that are ringed.",
    "heldRest": "To open any other, use augnet lab.",
    "backToSearch": "← All runs",
}
# A small count is a word, so that it does not run into the number before it.


class RunColumns:
    """The epochs of a run as arrays, with repeats in a row folded into one column.

    A fold ends where α or the stage changes, so each column has one of each.
    """

    def __init__(self, record: SearchRecord, rows: slice) -> None:
        k, value, alpha = record.k[rows], record.value[rows], record.alpha[rows]
        folds = record.repeat[rows] & ~record.by_hand[rows]
        joins = folds[1:] & folds[:-1] & (np.diff(k) == 1)
        joins &= (np.diff(np.nan_to_num(alpha)) == 0) & (np.diff(record.stage[rows]) == 0)
        starts = np.flatnonzero(np.append(True, ~joins))
        ends = np.flatnonzero(np.append(~joins, True))
        self.first, self.last = k[starts], k[ends]
        self.value = value[ends]  # KV of the column's last epoch
        self.low, self.high = np.minimum.reduceat(value, starts), np.maximum.reduceat(value, starts)
        self.best = np.maximum.accumulate(value)[ends]  # of the run so far
        self.repeat = record.repeat[rows][ends]
        self.improved = record.improved[rows][ends] & (ends > 0)  # the first has nothing to beat
        self.reinforced = record.reinforced[rows][ends]
        self.backtracks = np.add.reduceat(record.backtracked[rows].astype(np.int64), starts)
        self.alpha = alpha[ends]  # with which its weights were made; NaN if the rule has none
        self.stage = record.stage[rows][ends]  # 1 or 2 under `dynamic`, and otherwise 0


class ItemGroup(NamedTuple):
    """Some rows of the grid. `is_gain` marks those in which the best and first packings differ."""

    label: str
    items: tuple[int, ...]
    is_gain: bool


class ItemGrid:
    """The `items` that come and go in a run, in `groups`, by the run's columns.

    It is given `packed` and `weights` with a row for each column, and keeps them with a row for
    each of its items. `packed` is 1 or 0, or ½ where only some epochs of a fold packed the item.
    The weights are a fold's last, or None if those of a user's rule cannot be had again.
    """

    def __init__(self, problem: Problem, packed: Floats, weights: Floats | None, best: int) -> None:
        share, first, last = packed.mean(axis=0), packed[0], packed[best]
        by_share, others = np.argsort(-share, kind="stable"), (share % 1 > 0) & (first == last)
        self.groups = [
            ItemGroup(f"{len(items)} {verb}", items, is_gain=members is not others)
            for verb, members in (
                ("came in", last > first),
                ("dropped out", first > last),
                ("comes and goes" if others.sum() == 1 else "come and go", others),
            )
            if (items := tuple(by_share[members[by_share]].tolist()))
        ]
        self.items = [item for group in self.groups for item in group.items]
        self.packed = packed[:, self.items].T
        self.weights = None if weights is None else weights[:, self.items].T
        self.always, self.never = (np.flatnonzero(share == end).tolist() for end in (1, 0))
        self.always_label = f"always in: {_named(problem, self.always)}"
        self.never_label = f"never in: {_named(problem, self.never)}"

    @property
    def weight_range(self) -> tuple[float, float]:
        """The ends of a log scale about ω = 1 that holds 19 weights in 20, so as to show most."""
        if self.weights is None or not self.weights.size:
            return 1, 1
        distances = np.abs(np.log(self.weights))
        reach = np.quantile(distances, 0.95) or distances.max()
        return float(np.exp(-reach)), float(np.exp(reach))


def _named(problem: Problem, items: list[int]) -> str:
    names = join_names(problem, items)
    return names if len(names) <= 40 else counted(len(items), "item")


class RunOverview:
    """What the search level shows of one run. Runs are numbered from 1."""

    def __init__(self, record: SearchRecord, summary: RunSummary) -> None:
        self._record, self.rows, own = record, summary.rows, record.header.own_nodes
        self.number, self.heuristic = summary.number, titles.heuristic_name(summary.heuristic, own)
        self.title = f"Run {self.number}, {self.heuristic}"
        self.best, self.best_epoch = summary.best_value, summary.best_epoch
        self.best_so_far = float(record.best[self.rows][-1])  # of the search, when this run ended
        self.columns = RunColumns(record, self.rows)

    @property
    def sentence(self) -> str:
        """What the run gained, such as "rose from 75 to 80 in 2 improvements"."""
        start, gains = exact(self.columns.value[0]), int(self.columns.improved.sum())
        if not gains:
            return f"found nothing better than its first packing, {start}"
        return f"rose from {start} to {exact(self.best)} in {counted(gains, 'improvement')}"

    @property
    def varies_alpha(self) -> bool:
        """Whether α and the stage are worth drawing: under `dynamic`, or if α was changed."""
        alpha = self.columns.alpha
        return bool(np.isfinite(alpha).all() and (self.columns.stage.any() or np.ptp(alpha)))

    def items(self) -> ItemGrid:
        """Return the grid of items by `columns`. The learning rule makes the weights again."""
        record = self._record
        starts, ends = np.searchsorted(record.k[self.rows], [self.columns.first, self.columns.last])
        packed = record.packed(self.rows)
        shown = (
            1.0 * np.minimum.reduceat(packed, starts) + np.maximum.reduceat(packed, starts)
        ) / 2
        try:
            weights = record.weights(self.number)[ends]
        except SettingsError:  # a rule of the user's that does not repeat
            weights = None
        best = int(np.searchsorted(self.columns.last, self.best_epoch))
        return ItemGrid(record.problem, shown, weights, best)


class Overview:
    """What the search level shows: the `runs` in order, and the one that made the best packing."""

    def __init__(self, record: SearchRecord, optimum: Optimum | None = None) -> None:
        if record.best_epoch is None:
            raise SettingsError("This search has no finished epoch to show: let it run longer.")
        self.record, self.problem, self._optimum = record, record.problem, optimum
        self.method = titles.method(Trace(record.header))
        self.runs = tuple(RunOverview(record, summary) for summary in record.runs)
        self.best_epoch = record.best_epoch
        self.best_run = self.run_of(self.best_epoch)
        self._way_to_the_best = slice(self.best_run.rows.start, record.row(self.best_epoch) + 1)

    def run_of(self, k: int) -> RunOverview:
        """Return the run that holds epoch `k`."""
        return self.runs[self.record.run_of(k).number - 1]

    @property
    def size(self) -> str:
        """How much was searched, such as "40 runs, 7,915 epochs"."""
        record = self.record
        size = f"{counted(len(self.runs), 'run')}, {counted(record.attempts, 'epoch')}"
        if record.header.excerpt:
            return f"{counted(len(record), 'epoch')} out of a longer search"
        if not record.complete:
            return f"{size}, of which only those that improved are kept"
        return f"{size}, then stopped early" if record.stop_reason == "interrupted" else size

    @cached_property
    def verdict(self) -> Verdict:
        """How the best packing compares with greedy, the optimum and the bound."""
        return cast("Verdict", verdict_of(self.record, self._optimum))

    @property
    def references(self) -> list[ReferenceValue]:
        """Those of greedy, the optimum and the bound that are known."""
        return [one for one in self.verdict.benchmarks if one.term != "AugNN"]

    @property
    def sentence(self) -> str:
        """Where the best packing came from. A step of learning is left out: it reads as a cause."""
        run = self.best_run
        where = f" in run {run.number} of {len(self.runs)}," if len(self.runs) > 1 else ""
        lead = f"The best packing, worth {exact(run.best)}, came from {run.heuristic}{where}"
        others = sum(other.best == run.best for other in self.runs) - 1
        also = f" It was matched by {counted(others, 'later run')}." if others else ""
        return f"{lead} in epoch {self.best_epoch}{self._circumstances()}.{also}"

    @cached_property
    def key_epochs(self) -> list[int]:
        """The epochs most worth opening, the most telling first.

        They are the best epoch, the first of its run, that run's other improvements, its first
        backtrack and the epoch after, and then the search's other records and the runs' bests.
        """
        record, way = self.record, self._way_to_the_best
        columns = self.best_run.columns
        backtrack = np.flatnonzero(columns.backtracks[:-1])[:1]
        is_record = np.diff(record.best, prepend=-1) > 0
        epochs = [
            self.best_epoch,
            record.k[way.start],
            *record.k[way][record.improved[way]][::-1],
            *columns.last[[*backtrack, *(backtrack + 1)]],
            *record.k[is_record][::-1],
            *(run.best_epoch for run in sorted(self.runs, key=lambda run: -run.best)),
        ]
        return list(dict.fromkeys(map(int, epochs)))

    def _circumstances(self) -> str:
        """Name a change by hand on the way to the best epoch, or else its α under `dynamic`."""
        record, way = self.record, self._way_to_the_best
        row = way.stop - 1
        if record.by_hand[way].any():
            return f", {'with' if record.by_hand[row] else 'after'} a change by hand"
        if record.header.excerpt or not record.complete:
            return ""
        if row == way.start:
            return ", before any weight had moved"
        stage = record.stage[row]
        return f", at α = {rounded(record.alpha[row])} in stage {stage}" if stage else ""


def overview_of(search: Search, prove: Proof = False) -> Overview:
    """Sum a search up. The optimum is the result's own, or is looked for as `prove` allows.

    >>> import augnet
    >>> result = augnet.solve(augnet.example("first"), heuristic="kmw", epochs=3, restarts=0)
    >>> print(overview_of(result).sentence)
    The best packing, worth 80, came from KMW in epoch 4.
    """
    record = record_of(search)
    return Overview(record, record.proof or optimum_of(record.problem, prove))
