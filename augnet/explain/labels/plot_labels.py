"""Word the titles, axis labels and captions of the plots."""

from augnet.base.arrays import Integers
from augnet.base.number_format import counted
from augnet.explain.labels import titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.search import SearchRecord

NETWORK, CONVERGENCE, STRATEGIES = "The network", "KV by epoch", "Static beside dynamic"
WEIGHTS, PACKINGS = "Weights", "Items packed (pale in a repeat)"
ITEM, ATTEMPT = "item", "epoch k, repeats included"
VALUE, WEIGHT = GLOSSARY["KV"].label, GLOSSARY["ω"].label
GAP = "gap of the best so far to the bound, %"
PATH, LATER = "way to the best epoch", "later epochs"
RESTART, BACKTRACK, STAGE_TWO = "restart", "backtrack", "stage 2"
RUN_TICK = "run {x:.0f}"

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


def spans(first: Integers, last: Integers) -> list[str]:
    """Name the epochs of each column of a run, such as "4" or "5–11"."""
    return [f"{a}–{b}" if a < b else f"{a}" for a, b in zip(first, last, strict=True)]


def best_epoch(k: int) -> str:
    """Label the line that marks the best epoch of a run."""
    return f"its best: epoch {k}"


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
    if (record.stage == 2).any():
        sentences.append("Stage 2 returns to the best weights and the first α.")
    return " ".join(sentences)
