"""Name the actors, decisions, heuristics and methods of a run, in the same way for every view."""

from collections.abc import Mapping

from augnet.base.number_format import counted
from augnet.learning import decisions
from augnet.network import events
from augnet.trace import Phase, Sweep, Trace
from augnet.trace.epochs import Epoch
from augnet.trace.phases import OwnClass

FUNCTIONS: dict[type, tuple[str, str]] = {
    events.InitialInput: ("I", "input"),
    events.InitialActivation: ("I", "activation"),
    events.InitialOutput: ("I", "output"),
    events.ItemInput: ("items", "input"),
    events.ItemActivation: ("items", "activation"),
    events.ItemOutput: ("items", "output"),
    events.KnapsackInput: ("K", "input"),
    events.KnapsackActivation: ("K", "activation"),
    events.KnapsackOutput: ("K", "output"),
}


# The decisions that are learning steps, by name; and the marks of the notable ones.
DECISIONS: dict[type, str] = {
    decisions.WeightsUpdated: "update",
    decisions.Reinforced: "reinforce",
    decisions.Backtracked: "backtrack",
    decisions.AlphaRaised: "raise α",
    decisions.StageTwo: "stage 2",
    decisions.Restarted: "restart",
    decisions.WeightsDrawn: "draw",
    decisions.CentresMoved: "move the centres",
    decisions.Populated: "new population",
    decisions.Bred: "breed",
    decisions.Note: "note",
}
MARKS: dict[type, str] = {
    decisions.Reinforced: "▲",
    decisions.Backtracked: "◀",
    decisions.AlphaRaised: "α",
    decisions.StageTwo: "②",
    decisions.Restarted: "↻",
    decisions.CentresMoved: "μ",
    decisions.Populated: "◆",
}
OUR_STRATEGIES = {
    "noise": "noise (our control)",
    "elite": "elite (our rule)",
    "evolve": "evolve (our extension)",
}


def marks(epoch: Epoch) -> list[tuple[str, str]]:
    """Return the mark and the name of each notable decision after an epoch."""
    return [(MARKS[kind], DECISIONS[kind]) for kind in map(type, epoch.decisions) if kind in MARKS]


def kind_of(phase: Phase) -> type:
    """Return the event type that a phase stands for."""
    return phase.kind if isinstance(phase, Sweep) else type(phase)


def actor(phase: Phase) -> tuple[str, str]:
    """Return who acts in a phase, and what it does: ("K", "input"), or ("learning", "")."""
    node, function = FUNCTIONS.get(kind_of(phase), ("epoch", ""))
    if isinstance(phase, events.ItemEvent):
        return f"T{phase.item + 1}", function
    if isinstance(phase, events.NodeRan):
        return phase.node, phase.function
    if isinstance(phase, decisions.Decision):
        return "learning", ""
    by_hand = isinstance(phase, events.Intervention | events.GraphChanged)
    return ("you", "") if by_hand else (node, function)


def position(phase: Phase, with_function: bool = True) -> str:
    """Say where a phase stands, such as "epoch 4 · pass 3 · K activation"."""
    if isinstance(phase, decisions.Decision | events.EpochEnded):
        return f"{'after' if phase.t else 'before'} epoch {phase.k}"
    node, function = actor(phase)
    parts = [f"epoch {phase.k}"]
    if phase.t:
        parts.append(f"pass {phase.t}")
    if with_function and function:
        parts.append(f"{node} {function}")
    return " · ".join(parts)


def heuristic_name(name: str, own: Mapping[str, OwnClass] | None = None) -> str:
    """Return a heuristic's name for display, with the classes of any `own` nodes that run it."""
    names = {"kmw": "KMW", "st": "ST", "both": "KMW and ST", "priced": "priced (our extension)"}
    classes = " and ".join(dict.fromkeys(one.name for one in (own or {}).values()))
    return names.get(name, name) + (classes and f" changed by {classes}")


def strategy_name(name: str) -> str:
    """Return a strategy's name for display, with ours marked as ours."""
    return OUR_STRATEGIES.get(name, name)


def option_name(name: str) -> str:
    """Return the short name of an option of the method, such as "α"."""
    return {"alpha": "α", "rf": "RF", "bf": "BF"}.get(name, name)


def method(trace: Trace, heuristic: str | None = None) -> str:
    """Describe a trace's method, such as "KMW, static learning, reading tables, seed 0"."""
    settings = trace.settings
    name = heuristic_name(heuristic or str(settings.get("heuristic")), trace.header.own_nodes)
    strategy = str(settings.get("strategy"))
    learning = {"none": "no learning"} | OUR_STRATEGIES
    return (
        f"{name}{', edited graph' * trace.header.graph_edited}, "
        f"{learning.get(strategy, f'{strategy} learning')}, "
        f"reading {settings.get('reading')}, seed {trace.seed}"
    )


def size(trace: Trace) -> str:
    """Give the size of a trace's problem, such as "8 items, 3 resources"."""
    return f"{counted(trace.problem.n, 'item')}, {counted(trace.problem.m, 'resource')}"
