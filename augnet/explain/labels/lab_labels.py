"""The labels and sentences that Python supplies to the lab and the stepper."""

from collections.abc import Mapping

from augnet.base.number_format import counted, exact, rounded
from augnet.explain.explanation import name_of
from augnet.explain.labels.titles import heuristic_name
from augnet.explain.verdict import Verdict
from augnet.network.events import AlphaSet, Intervention, SignalSet, WeightSet
from augnet.network.signals import item_name
from augnet.problem import Problem
from augnet.search import SearchRecord

# Each field of the Method panel: its label, a few words on it, and its term in the glossary.
METHOD_FIELDS = {
    "heuristic": ("Heuristic", "who packs", ""),
    "strategy": ("Strategy", "how the weights learn", ""),
    "reading": ("Reading", "of the paper", ""),
    "alpha": ("Step size (α)", "how far weights move", "α"),
    "rf": ("Reinforce (RF)", "after a gain", "RF"),
    "bf": ("Backtrack (BF)", "after idle epochs", "BF"),
    "seed": ("Seed", "for the random steps", ""),
    "epochs": ("Epochs", "repeats do not count", "repeat"),
    "restarts": ("Restarts", "from ω = 1", "run"),
}
# What each value of a signal that is a code means.
SIGNAL_CODES = {
    "OFKI": [("1", "next pass"), ("2", "end the epoch"), ("0", "stop")],
    "OFI": [("1", "wake"), ("0", "let sleep")],
    "OFKT": [("0", "nothing"), ("1", "switch off"), ("-1", "switch on")],
}
EDGE_TO_K = "edge to K"
NOTHING_TO_COMPARE = "Now change anything, and see where the two runs part."
ONLY_IMPROVEMENTS_KEPT = "Only improving epochs are kept, so where the two part is not known."
STOPPED_EARLY = "The search on show was stopped early, and this runs its whole budget."
_SYMBOLS = {"alpha": "α", "rf": "RF", "bf": "BF"}
_STRATEGIES = {"none": "none (greedy alone)", "evolve": "evolve (extension)"}


def option_name(name: str) -> str:
    """Return the short name of an option of the method, such as "α"."""
    return _SYMBOLS.get(name, name)


def choice_label(name: str) -> str:
    """Return how a menu shows a heuristic, a strategy or a reading."""
    return _STRATEGIES.get(name) or heuristic_name(name)


def position(k: int, t: int, done: int) -> str:
    """Name the moment in pass `t` of epoch `k` when `done` of its functions have run."""
    return f"the start of epoch {k}" if (t, done) == (1, 0) else f"epoch {k}, pass {t}"


def change(problem: Problem, at: tuple[int, int, int], event: Intervention, made: bool) -> str:
    """Describe a change by hand, as in "ω of Tent = 1.82 at the start of epoch 1"."""
    match event:
        case WeightSet(item, weight):
            what = f"ω of {name_of(problem, item)} = {rounded(weight)}"
        case SignalSet(source, target, signal):
            what = f"signal {source} → {target} = {exact(signal)}"
        case AlphaSet(alpha):
            what = f"α = {rounded(alpha)}"
    return f"{what} at {position(*at)}" + ("" if made else " (never reached)")


def item_moves(item: int) -> str:
    """Describe the breakpoint on an item."""
    return f"K moves {item_name(item)}"


def bands_legend(is_exact: bool) -> str:
    """Explain the bands on the weights' sliders."""
    legend = "Each band shows the value packed. In a filled band, the item is in."
    if is_exact:
        return legend
    return f"{legend} They appear for the slider you touch, and a narrow one may be missed."


def gain(record: SearchRecord) -> str:
    """Say what a search won over greedy. The optimum is left out, since it must wait."""
    if (k := record.best_epoch) is None:
        return "The network found no packing that fits."
    row, greedy = record.row(k), max(record.greedy_values().values(), default=None)
    verdict = Verdict(
        record.value[row].item(),
        greedy,
        None,
        record.upper_bound,
        learned=record.header.settings["strategy"] != "none",
        by_hand=bool(record.by_hand[record.run_of(k).rows.start : row + 1].any()),
    )
    return f"{verdict.gain}."


def stopped(record: SearchRecord) -> str:
    """Say how much of a stopped search is on show."""
    return f"Stopped after {counted(record.attempts, 'epoch')}."


def best_epoch(record: SearchRecord) -> str:
    """Describe the best epoch, as in "80 in epoch 4"."""
    if (k := record.best_epoch) is None:
        return "no packing that fits"
    return f"{exact(record.value[record.row(k)].item())} in epoch {k:,}"


def what_sets_apart(edit: str, options: Mapping[str, str], changes: int) -> str:
    """List the edit, options and number of changes by hand in which a run differs from another."""
    words = [
        heuristic_name(text) if name == "heuristic" else f"{option_name(name)} {text}"
        for name, text in options.items()
    ]
    if changes:
        words.append(f"{counted(changes, 'change')} by hand")
    return ", ".join([edit, *words] if edit else words)


def packings_differ(k: int, t: int, pinned: float, other: float) -> str:
    """Say where two long searches first pack differently."""
    values = f"{exact(pinned)} against {exact(other)}"
    return f"Their packings first differ in epoch {k:,}, from pass {t} on: {values}."


def packings_agree(epochs: int) -> str:
    """Say that two long searches pack the same for as long as both run."""
    return f"They pack the same in the {counted(epochs, 'epoch')} that both have."


def pin_chart(last_epoch: int, shows_best: bool) -> str:
    """Label the chart that sets the pinned run beside the current one."""
    return f"{'best' if shows_best else 'value'} in epochs 1 to {last_epoch:,}"


def download_first(file: str) -> str:
    """Tell the user to fetch the problem that a snippet reads."""
    return f"First download the problem, as {file}."


def command_replays(file: str, has_changes: bool) -> str:
    """Explain why a command line opens a saved run, and does not make it again."""
    lacks = "make changes by hand" if has_changes else "name a class that came from Python"
    return f"A command cannot {lacks}, so this one replays the run. First download {file}."


def needs_classes(names: list[str]) -> str:
    """Tell the user which of their own classes a snippet uses."""
    return f"It needs your {' and '.join(names)}, made as you made it for the lab."
