"""At every position of every level, what is on screen equals the trace, and fits the screen."""

import math
import re

import pytest
from support import INPUTS, ROOT, projects, simulated

import augnet
from augnet.base.number_format import exact, rounded
from augnet.explain import tables, why
from augnet.explain.labels import captions, titles, typeset
from augnet.explain.steps import knapsack_node
from augnet.explain.storyboard import Story
from augnet.explain.tables import board
from augnet.network import events

READ_EVERY_STOP = """(item) => player.stops.map((stop) => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const texts = (selector, root) => all(selector, root).map((element) => element.textContent);
  const items = (name) => all(`#network .node.${name}`).map((node) => node.dataset.target);
  const rows = (table) => all(`${table} tr`).map((row) => texts("th, td", row));
  const overflows = ({scrollHeight, clientHeight, scrollWidth, clientWidth}) =>
    scrollHeight > clientHeight + 1 || scrollWidth > clientWidth + 1;
  player.goTo(stop);
  const screen = {
    stop: [stop.kind, stop.phase],
    caption: [all("#position")[0].firstChild.textContent, texts("#headline")[0]],
    value: texts("#value")[0],
    labels: texts("#network .on-edge"),
    heading: texts("#network .heading")[0],
    marks: Object.fromEntries(
      ["packed", "active", "misfit", "fixed", "entered", "left"].map((m) => [m, items(m)])),
    numbers: texts("#answer .numbers"),
    tables: Object.fromEntries(
      ["ranking", "room", "rivals", "references"].map((id) => [id, rows(`#${id}`)])),
    freed: all("#room .freed").length,
    overflows: all("html, #answer, #headline").filter(overflows).map((e) => e.id || e.tagName),
  };
  if (["epoch", "repeats"].includes(stop.kind)) {
    all("[data-tab=board]")[0]?.click();
    screen.board = all("#board tr").slice(1).map((row) => row.lastChild.className);
    player.tab = "change";
  }
  if (stop.kind !== "pass") return screen;
  player.select(item);
  screen.why = texts("#why p");
  player.select("");
  return screen;
})"""
RUNS = {
    "first": lambda: simulated(augnet.example("first")).trace,
    "both": lambda: simulated(projects(), heuristic="both", epochs=1).trace,
    "refill": lambda: simulated(augnet.example("refill"), heuristic="st", epochs=2).trace,
    "printed": lambda: simulated(augnet.example("worked"), reading="printed", epochs=1).trace,
    "infinite G": lambda: simulated(augnet.load(INPUTS / "free-item.csv"), strategy="none").trace,
    "core": lambda: augnet.solve(
        augnet.example("core"), strategy="evolve", epochs=99
    ).trace_epoch(),
    "evolve": lambda: simulated(projects(), heuristic="priced", strategy="evolve", epochs=2).trace,
    "version 1": lambda: augnet.Trace.load(ROOT / "tests" / "trace" / "version-1.jsonl"),
    "60 items": lambda: simulated(augnet.generate(60, 5, tightness=0.1), epochs=2).trace,
}
QUICK = [("first", "pass"), ("60 items", "pass"), ("version 1", "pass"), ("printed", "signal")]


def letters(text):
    """Typesetting changes the spaces, the brackets, the bars of fractions and two signs."""
    return re.sub(r"[\s()/]", "", text).replace("−", "-").replace("×", "·")


def as_set(formula):
    markup = typeset.mathml(typeset.shortened(typeset.parse(formula), 5))
    return letters(re.sub("<[^>]*>", "", markup).replace("&gt;", ">").replace("&lt;", "<"))


def nodes(items):
    return [f"T{item + 1}" for item in items]


@pytest.mark.parametrize(
    ("run", "stepping"),
    [
        pytest.param(run, level, marks=() if (run, level) in QUICK else pytest.mark.slow)
        for run in RUNS
        for level in ("pass", "signal")
    ],
)
def test_every_position_on_screen_equals_the_trace(page, show, run, stepping):
    story = Story(RUNS[run](), prove=False)
    show(story.trace)
    # The stops of `pass` include those of `epoch`.
    views = [(stepping, False)] + [("epoch", True)] * (stepping == "pass")
    for level, repeats in views:
        page.evaluate(
            "(view) => void Object.assign(player, view)", {"level": level, "repeats": repeats}
        )
        screens = [s for s in page.evaluate(READ_EVERY_STOP, "T2") if s["stop"][0] != "start"]
        for screen, stop in zip(screens, story.stops(level, repeats), strict=True):
            moment = story.moment(stop)
            assert screen["stop"] == [stop.kind, stop.phase]
            assert [*map(letters, screen["caption"])] == [
                letters(moment.position),
                letters(moment.headline),
            ]
            assert not screen["overflows"], moment.position
            check_network(screen, moment, story.trace.phases[stop.phase])
            check = {"signal": check_signal, "pass": check_pass}.get(stop.kind, check_epoch)
            check(screen, moment, story, repeats)


def check_network(screen, moment, phase):
    state, marks, change = moment.state, screen["marks"], moment.comparison
    assert screen["value"] == exact(state.value)
    assert marks["packed"] == nodes(state.packed.nonzero()[0])
    assert marks["fixed"] == nodes(state.fixed.nonzero()[0])
    assert marks["entered"] == nodes(change.entered if change else ())
    assert marks["left"] == nodes(change.left if change else ())
    if isinstance(phase, events.KnapsackActivation):
        assert marks["misfit"] == nodes(state.misfits.nonzero()[0])
        competing = (state.theta != 0) & ~state.packed & ~state.misfits & ~state.fixed
        competing &= state.moved_in_pass != phase.t
        assert marks["active"] == nodes(competing.nonzero()[0])
    if state.problem.n > 12:
        return
    kind = titles.kind_of(phase) if moment.stop.kind in ("signal", "pass") else object
    following = moment.next_weights
    assert screen["heading"] == captions.edge_heading(kind, state, following is not None)
    for item, label in zip(range(state.problem.n), screen["labels"], strict=True):
        expected = captions.edge_label(kind, item, state, None)
        if following:
            expected = " → ".join(dict.fromkeys([expected, rounded(following[item])]))
        assert label.replace("−", "-") == expected


def check_signal(screen, moment, story, repeats):
    assert [*map(letters, screen["numbers"])] == [as_set(s.numbers) for _, s in moment.steps]


def check_pass(screen, moment, story, repeats):
    state, shown = moment.state, screen["tables"]
    ranking = tables.ranking(state, min(6, 9 - state.problem.m))
    assert [[row[0].split()[0], *row[1:3]] for row in shown["ranking"][1:]] == [
        [f"T{row.item + 1}", row.weight, row.number] for row in ranking.rows
    ]
    assert screen["freed"] == sum(one.share < one.share_before for one in tables.room(state))
    assert [row[2] for row in shown["room"]] == [room.text for room in tables.room(state)]
    assert screen["why"][-1].endswith(why(1, state).sentence)
    if state.problem.n > 20 and not math.isnan(state.utilities[1]):
        assert f"={rounded(state.utilities[1])}" in letters(screen["why"][0])
    elif not math.isnan(state.utilities[1]):
        assert letters(screen["why"][0]) == as_set(knapsack_node.utility(1, state)[1])


def check_epoch(screen, moment, story, repeats):
    tables, rivals = screen["tables"], moment.comparison.rows if moment.comparison else ()
    if moment.stop.kind == "result":
        assert moment.state.value == max(e.value for e in story.epochs if e.feasible)
        assert [row[:2] for row in tables["references"]] == [
            [one.term, one.text] for one in story.verdict.benchmarks
        ]
        return
    assert [row[1:] for row in tables["rivals"][2:]] == [
        [text for at in (0, 1) for text in (r.weights[at], r.utilities[at] + " ◀" * r.chosen[at])]
        for r in rivals
    ]
    found = board(story, 8, repeats)
    column = [row[found.chapters.index(moment.stop.chapter)] for row in found.cells]
    assert screen["board"] == [{"in": "packed", "out": "off"}.get(c, c) for c in column]
