"""Word the titles, axis labels and captions of the plots, and of the animator's search level."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from augnet.base.number_format import counted, exact
from augnet.explain.labels import titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.overview import Overview, RunOverview
from augnet.search import SearchRecord

NETWORK, CONVERGENCE, STRATEGIES = "The network", "KV by epoch", "Static beside dynamic"
WEIGHTS, PACKINGS = "Weights", "Items packed (pale in a repeat)"
ITEM, ATTEMPT = "item", "epoch k, repeats included"
VALUE, WEIGHT = GLOSSARY["KV"].label, GLOSSARY["ω"].label
GAP = "gap of the best so far to the bound, %"
PATH, LATER = "way to the best epoch", "later epochs"
RESTART, BACKTRACK, STAGE_TWO = "restart", "backtrack", "stage 2"
RUN_TICK, BEST_EPOCH = "run {x:.0f}", "run's best epoch"

# The edges of Figure 1.
WAKE, OFFER, FEEDBACK = "OFI", "OFTK, weighted by ω", "OFKT (dashed)"
CONTROL = "OFKI: 1 next pass, 2 next epoch, 0 stop"


def epoch_axis(is_complete: bool, step: int = 1, marks_restarts: bool = False) -> str:
    """Label an axis of epochs, saying which are drawn if not all: one in every `step`."""
    remarks = [] if is_complete else ["only those that improved"]
    if step > 1:
        remarks.append(f"one in {step:,} is drawn")
    if marks_restarts:
        remarks.append("a line is a restart")
    return f"epoch k ({'; '.join(remarks)})" if remarks else "epoch k"


def spans(first: Iterable[int], last: Iterable[int]) -> list[str]:
    """Name the epochs of each column of a run, such as "4" or "5–11"."""
    return [f"{a}–{b}" if a < b else f"{a}" for a, b in zip(first, last, strict=True)]


def changing_items(changing: int, always: int, never: int) -> str:
    """Label an axis that leaves out the items that never change."""
    others = f"{always:,} always in, {never:,} never"
    return f"the {counted(changing, 'item')} that come and go\n({others})"


def why_values_jump(record: SearchRecord) -> str:
    """Explain the dips and jumps of KV, by those learning decisions that the search took."""
    sentences = []
    if record.complete and len(record.runs) > 1:
        names = dict.fromkeys(titles.heuristic_name(run.heuristic) for run in record.runs)
        turns = f", and {' and '.join(names)} take turns" if len(names) > 1 else ""
        sentences.append(f"Each of the {len(record.runs):,} runs starts afresh{turns}.")
    if record.backtracked.any():
        sentences.append("KV may fall as the weights drift, until a backtrack restores them.")
    if record.alpha_raised.any():
        sentences.append("In stage 1, α grows when backtracks pile up, for larger steps.")
    if (in_stage_two := record.stage == 2).any():
        sentences.append("Stage 2 returns to the best weights and the first α.")
    if (in_stage_two & record.repeat).mean() > 0.5:
        sentences.append("Its repeats fill most of the axis, so each stage 1 looks like a spike.")
    return " ".join(sentences)


def after_run(overview: Overview, run: RunOverview) -> tuple[str, str]:
    """Return the position and the headline of a run's frame."""
    position = f"run {run.number} of {len(overview.runs)}"
    headline = f"Run {run.number}, with {run.heuristic}, reaches {exact(run.best)}"
    if run.number == 1:
        return position, f"{headline}."
    before = overview.runs[run.number - 2].best_so_far
    if run.best > before:
        return position, f"{headline}, the best so far."
    return position, f"{headline}; the best is still {exact(before)}."


def after_epoch(overview: Overview, k: int) -> tuple[str, str]:
    """Return the position and the headline of the frame of a first epoch or an improvement."""
    row = overview.record.row(k)
    standing = ", the best so far" if row else ""
    return f"epoch {k}", f"Epoch {k} packs {exact(overview.record.value[row])}{standing}."


def search_result(overview: Overview) -> tuple[str, str]:
    """Return the position and the headline of the last frame of the search level."""
    return f"result: epoch {overview.best_epoch}", overview.sentence


def some_epochs(epochs: Sequence[int], count: int) -> str:
    """List the epochs that are shown, in rising order, such as "epochs 1, 3–4 of 7,915"."""
    in_a_row = groupby(enumerate(epochs), key=lambda pair: pair[1] - pair[0])
    stretches = [[k for _, k in stretch] for _, stretch in in_a_row]
    listed = ", ".join(spans([one[0] for one in stretches], [one[-1] for one in stretches]))
    return f"{'epoch' if len(epochs) == 1 else 'epochs'} {listed} of {count:,}"
