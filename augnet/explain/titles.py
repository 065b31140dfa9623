"""Titles and short labels that several views share."""

from augnet.base.numerals import counted
from augnet.explain.explanation import Explanation
from augnet.explain.steps import explain
from augnet.learning import decisions
from augnet.network import events
from augnet.trace import Phase, State, Sweep, Trace

_FUNCTIONS: dict[type, tuple[str, str]] = {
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


def kind_of(phase: Phase) -> type:
    """The event type that a phase stands for."""
    return phase.kind if isinstance(phase, Sweep) else type(phase)


def actor(phase: Phase) -> tuple[str, str]:
    """Who acts in a phase, and what it does: ("K", "input"), or ("learning", "")."""
    node, function = _FUNCTIONS.get(kind_of(phase), ("epoch", ""))
    if isinstance(phase, events.ItemEvent):
        return f"T{phase.item + 1}", function
    if isinstance(phase, decisions.Decision):
        return "learning", ""
    return ("you", "") if isinstance(phase, events.Intervention) else (node, function)


def heuristic_name(name: str) -> str:
    """KMW and ST in capitals, and our extension marked as ours."""
    names = {"kmw": "KMW", "st": "ST", "both": "KMW and ST", "priced": "priced (our extension)"}
    return names.get(name, name)


def method(trace: Trace, heuristic: str | None = None) -> str:
    """Such as "KMW, static learning, reading tables, seed 0"."""
    settings = trace.settings
    strategy = str(settings.get("strategy"))
    learning = {"none": "no learning", "evolve": "evolve (our extension)"}
    return (
        f"{heuristic_name(heuristic or str(settings.get('heuristic')))}, "
        f"{learning.get(strategy, f'{strategy} learning')}, "
        f"reading {settings.get('reading')}, seed {trace.seed}"
    )


def size(trace: Trace) -> str:
    """Such as "8 items, 3 resources"."""
    return f"{counted(trace.problem.n, 'item')}, {counted(trace.problem.m, 'resource')}"


def epoch_story(trace: Trace, last_phase: int) -> list[tuple[Phase, Explanation]]:
    """The end of an epoch and the decisions after it, up to `last_phase`, each explained."""
    first = last_phase
    while not isinstance(trace.phases[first], events.EpochEnded):
        first -= 1
    state: State = trace.state_after(first - 1)
    story = []
    for phase in trace.phases[first : last_phase + 1]:
        state.apply(phase)
        if phase is trace.phases[first] or isinstance(phase, decisions.Decision):
            story.append((phase, explain(phase, state)))
    return story
