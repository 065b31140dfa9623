"""Turn a run into a lecture: what each slide says, and which moment of the run it shows."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from matplotlib.axes import Axes

from augnet.base.event import Origin
from augnet.base.number_format import counted, exact, rounded
from augnet.classroom.slides import tables
from augnet.explain.epoch_comparison import Comparison
from augnet.explain.explanation import MOVES, Explanation, join, join_names, name_of
from augnet.explain.labels import titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.labels.typeset import symbols_in
from augnet.explain.steps.knapsack_node import fill_slots, own_choice
from augnet.explain.storyboard import Stop, Story
from augnet.explain.weight_map import WeightMap
from augnet.heuristics import HeuristicInfo
from augnet.learning import decisions
from augnet.network import Action, events
from augnet.trace.epochs import Epoch
from augnet.trace.passes import recorded_epoch

_MOST_MOVES = 4  # of the first epoch; of more, only those that show something new get slides
_MOST_EPOCHS = 5  # as columns of weights
_JUMPS = {
    decisions.Reinforced: "reinforcement",
    decisions.Backtracked: "backtrack",
    decisions.Restarted: "restart",
}
RANDOM_STEP = Explanation("ωi ← ωi + α · c̃i · ε · ri", "", "", Origin.TABLES)
_SIGNALS = {
    events.InitialOutput: "Node I wakes every item node.",
    events.ItemOutput: "Each competing item offers K its value.",
    events.KnapsackInput: "Each edge multiplies its offer by a weight, ω.",
}


class Slide(NamedTuple):
    """The content of one slide.

    `kind` names the picture: cover, table, terms, network, ranking, weights, contest, board, map,
    chart, verdict, plot, or words for none.
    """

    kind: str
    title: str
    note: str = ""
    asks: bool = False  # a question, which the next slides answer
    stop: Stop | None = None
    step: Explanation | None = None
    table: tables.SlideTable | None = None
    change: Comparison | None = None
    story: Story | None = None  # the run on show, if it is not the deck's own
    rival: Explanation | None = None  # a formula that stands above `step`
    plot: Callable[[Axes], object] | None = None


def lecture(story: Story, plane: WeightMap | None) -> list[Slide]:
    """Return about two dozen slides, however large the problem and however long the run."""
    first = story.epochs[0]
    parts = _opening(story, first), _first_epoch(story, first), _learning(story, first)
    return [slide for part in (*parts, _closing(story, plane)) for slide in part]


def featured_change(story: Story) -> Comparison | None:
    """Return the change of packing that a lecture explains: the best gain, or else the first."""
    changes = (story.change(epoch) for epoch in story.epochs if not epoch.repeat)
    return story.best_change() or next((c for c in changes if c and c.entered + c.left), None)


def _opening(story: Story, first: Epoch) -> Iterator[Slide]:
    trace, start = story.trace, Stop("signal", first.first_phase)
    about = f"The Augmented Neural Network, step by step\n{titles.size(trace)}; "
    yield Slide("cover", trace.problem.name, about + titles.method(trace))
    table = tables.problem(trace.problem)
    question = "Pack the most value that fits. What would you take?"
    yield Slide("table", question, asks=True, table=table)
    note = "Node I starts each pass, the items offer their values, and K moves one item."
    state = story.moment(start).state
    info, own = state.heuristic, dict.fromkeys(own.name for own in state.own.values())
    if own:
        note = f"Node I starts each pass, and the items signal to K. Changed here: {join([*own])}."
    elif info.starts_full:
        note += " This heuristic starts with everything in the knapsack."
    yield Slide("network", "The network has a node for each item.", note, stop=start)
    rule = "Of the items that fit, the largest utility wins."
    if info.starts_full:
        rule = "Until all fits, K takes out the item with the smallest utility."
    elif trace.settings.get("reading") == "printed":
        rule = "K packs the item with the largest utility, if it fits."
    if "K" in state.own:
        rule = f"K is of the class {state.own['K'].name}. It has a utility (G) for each item."
    yield _terms(rule, _utility_formula(info), *(["G", "IFK"] if "K" in state.own else []))


def _utility_formula(info: HeuristicInfo) -> Explanation:
    return Explanation(f"Gi = {fill_slots(info.formula, i='i')}", "", "", info.origin)


def _terms(title: str, step: Explanation, *untrue: str) -> Slide:
    terms = [GLOSSARY[s] for s in symbols_in(step.formula) if s in {*GLOSSARY} - {"ω", *untrue}]
    meanings = tables.SlideTable((), tuple((term.label, term.meaning) for term in terms[:5]))
    return Slide("terms", title, step=step, table=meanings)


def _first_epoch(story: Story, first: Epoch) -> Iterator[Slide]:
    phases, problem = story.trace.phases, story.trace.problem
    within = enumerate(phases[first.first_phase : first.end_phase], first.first_phase)
    choices = {at: phase for at, phase in within if isinstance(phase, events.KnapsackActivation)}
    moves = [index for index, choice in choices.items() if choice.item is not None]
    if len(moves) > _MOST_MOVES:
        odd = (i for i in moves if choices[i].action == Action.RESTORE or choices[i].tables_only)
        moves = [*moves[:2], *[*odd][:1], moves[-1]]
    shown = 0
    for index in sorted({*moves, *list(choices)[:1], *list(choices)[-1:]}):
        if opens := index == min(choices):
            for place in range(first.first_phase, index):
                if title := _SIGNALS.get(titles.kind_of(phases[place])):
                    yield _signal(story, place, title)
        skipped, shown = choices[index].t - shown - 1, choices[index].t
        yield from _pass(story, index, choices[index], skipped)
        if opens:
            yield _signal(story, index + 1, "")
    greedy = first.is_greedy and story.verdict and story.verdict.greedy == first.value
    who, value = "Greedy" if greedy else f"Epoch {first.k}", exact(first.value)
    title = f"{who} packs {join_names(problem, first.packed, most=4)}, worth {value}."
    note = "That was one epoch. With every ω at 1, the network is just greedy." if greedy else ""
    note = note if first.feasible else "That does not fit, so the epoch is void."
    yield Slide("network", title, note, stop=Stop("signal", first.end_phase))
    table = tables.problem(problem, first.packed)
    if len(story.epochs) > 1 and not table.note:
        yield Slide("table", f"Can you pack more than {value}?", asks=True, table=table)


def _signal(story: Story, index: int, title: str) -> Slide:
    moment = story.moment(stop := Stop("signal", index))
    title = "" if moment.state.own else title  # it tells of the paper's nodes
    return Slide("network", title or moment.headline, stop=stop, step=moment.steps[-1][1])


def _pass(
    story: Story, index: int, choice: events.KnapsackActivation, skipped: int
) -> Iterator[Slide]:
    moment = story.moment(stop := Stop("pass", index))
    title = f"Pass {choice.t}: nothing moves, and the epoch ends."
    if choice.item is not None:
        state, move = moment.state, MOVES[choice.action]
        title = f"Pass {choice.t}: {name_of(state.problem, choice.item)} {move}."
        table = tables.contenders(state)
        step = None if choice.action == Action.RESTORE else _utility_formula(state.heuristic)
        if len(table.rows) > 1 and not own_choice(state):
            question = f"Pass {choice.t}: which {'of these' if table.note else 'item'} {move}?"
            note = "" if step else "Now all fits. The most valuable item that fits again goes back."
            if skipped:
                question = f"{skipped:,} more went likewise. {question}"
            yield Slide("table", question, note, asks=True, table=table, step=step)
    yield Slide("ranking", title, moment.headline, stop=stop, step=moment.steps[-1][1])


def _learning(story: Story, first: Epoch) -> Iterator[Slide]:
    if len(story.epochs) == 1:
        return
    if (following := story.next_weights(first)) and following != first.weights:
        title = "To get another packing, AugNN moves the weights."
        update = dict(story.learning(first)).get(titles.DECISIONS[decisions.WeightsUpdated])
        stop = Stop("epoch", first.end_phase, story.chapters()[0])
        if any(isinstance(one, decisions.WeightsUpdated) and one.draws for one in first.decisions):
            yield _terms("After each epoch, every weight takes a random step.", RANDOM_STEP)
        yield Slide("weights", title, stop=stop, step=update)
    last = story.epochs[-1]
    end = Stop("signal", last.end_phase)
    if change := featured_change(story):
        if change.k2 > first.k + 1:
            yield _weights_in_between(story, change)
        yield from _change(story, change)
    elif last.heuristic != first.heuristic:
        other = titles.heuristic_name(last.heuristic, story.trace.header.own_nodes)
        note = f"{GLOSSARY[other].meaning} It packs" if other in GLOSSARY else "It packs"
        title = f"Epoch {last.k} uses {other} instead."
        yield Slide("board", title, f"{note} {exact(last.value)}.", stop=end)
    else:
        note = f"In {counted(len(story.epochs), 'epoch')}, no change of weights changed a packing."
        yield Slide("board", "The new weights changed nothing.", note, stop=end)


def _weights_in_between(story: Story, change: Comparison) -> Slide:
    """Show how the weights get from those of the second epoch to those that make the change."""
    epochs = [epoch for epoch in story.epochs if epoch.k <= change.k2]
    wanted, between = {epochs[0].k, epochs[1].k, change.k1, change.k2 - 1, change.k2}, epochs[1:-1]
    shown = [epoch for epoch in epochs if epoch.k in wanted or len(epochs) <= _MOST_EPOCHS]
    notes = []
    if repeats := sum(epoch.repeat for epoch in between):
        notes.append(
            f"In between, {counted(repeats, 'epoch')} only repeated a packing. That the weights "
            "move after a repeat is our reading."
        )
    taken = Counter(type(decision) for epoch in epochs[:-1] for decision in epoch.decisions)
    if jumps := [counted(taken[kind], name) for kind, name in _JUMPS.items() if taken[kind]]:
        notes.append(f"On the way: {join(jumps)}.")
    items = [*(row.item for row in change.rows), *change.entered, *change.left]
    table = tables.weights_by_epoch(story.trace.problem, shown, items)
    title = f"The weights move on, from epoch {epochs[1].k} to epoch {change.k2}."
    return Slide("table", title, " ".join(notes), table=table)


def _change(story: Story, change: Comparison) -> Iterator[Slide]:
    end = Stop("signal", story.trace.epoch(change.k2).end_phase)
    state = story.moment(end).state
    if change.rows:
        t, verb = change.contests[0].t, "come out" if state.heuristic.starts_full else "go in"
        question = f"Epoch {change.k2}, pass {t}: which would now {verb} first?"
        table = tables.rivals(change)
        held = sorted(recorded_epoch(story.trace, change.k2).passes[t - 1].packed)
        note = f"The knapsack holds {join_names(state.problem, held)}. {change.table_note}"
        yield Slide("table", question, note, asks=True, table=table)
        winner, loser = (row.name for row in change.rows)
        title = f"Now K prefers {winner} to {loser}."
        title = f"Now {winner} comes out before {loser}." if state.heuristic.starts_full else title
        note = f"{change.brief} {change.table_note}"
        yield Slide("contest", title, note, stop=end, change=change)
    else:
        question = f"These are the weights of epoch {change.k2}. What does it pack differently?"
        yield Slide("weights", question, asks=True, stop=end)
    note = "" if change.rows else f"{change.title}: {change.reason}"
    yield Slide("board", f"Epoch {change.k2}: {change.sentence}", note, stop=end, change=change)


def _closing(story: Story, plane: WeightMap | None) -> Iterator[Slide]:
    verdict, problem = story.verdict, story.trace.problem
    assert verdict and story.best
    if plane:
        across, up = (name_of(problem, item) for item in plane.items)
        question = f"Move only the weights of {across} and {up}, a little at a time."
        yield Slide("words", question, "Does the packed value change a little too?", asks=True)
        flat = "The value jumps: there is no slope to follow."
        varies = len({region.value for region in plane.regions}) > 1
        yield Slide("map", flat if varies else "These two weights change nothing.", plane.caption)
    value = exact(verdict.value)
    note = f"If items could be taken in part, {rounded(verdict.bound)} would be within reach."
    if not (plane and any(region.value > verdict.value for region in plane.regions)):
        yield Slide("words", f"Is {value} the best possible?", note, asks=True)
    stop = Stop("result", story.best.end_phase)
    if len(story.epochs) > 1:
        title = f"The best of {counted(len(story.epochs), 'epoch')} is {value}."
        yield Slide("chart", title, stop=stop)
    yield Slide("verdict", verdict.sentence, stop=stop)
