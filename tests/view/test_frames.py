"""What the animator's frames say, held against the trace."""

import re
import warnings

import numpy as np
import pytest
from frames import assert_tidy, rows, slow, texts, with_long_names
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath
from support import INPUTS, ROOT, projects, simulated

import augnet
from augnet.explain.labels import typeset
from augnet.network import Action, events
from augnet.view import palette, short_names
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels import formulas

RUNS = {
    "first": {},
    "refill": {"heuristic": "st"},
    "dynamic": {"strategy": "dynamic", "epochs": 8},
}


def run(name):
    return simulated(augnet.example("first" if name == "dynamic" else name), **RUNS[name]).trace


def near(number):
    return pytest.approx(number, rel=0.006)


def numbers(words):
    return [float(x) for x in re.findall(r"(?<![T\d.])-?\d[\d.]*(?:e[-+]\d+)?", words)]


@pytest.fixture(scope="module")
def first():
    return run("first")


@pytest.mark.parametrize("name", ["first", "refill", *slow("dynamic")])
def test_every_pass_shows_its_own_numbers(name):
    trace = run(name)
    problem, animation = trace.problem, augnet.animate(trace, prove=False)
    passes = [(i, stop) for i, stop in enumerate(animation.stops) if stop.kind == "pass"]
    assert len(passes) >= 12
    for number, stop in passes:
        choice, state = trace.phases[stop.phase], trace.state_after(stop.phase)
        shown, weights = texts(animation, number), trace.epoch(choice.k).weights
        assert f"epoch {choice.k} · pass {choice.t}" in shown
        assert float(shown[shown.index("value (KV)") + 1]) == choice.value
        edges = [numbers(words) for words in shown if re.match(r"\d+ × ", words)]
        assert edges == [[sent, near(w)] for sent, w in zip(state.oftk, weights, strict=True)]
        assert shown.count("✓") == state.packed.sum()
        lines = rows(animation.canvas, 735, 1280, bottom=600)
        ranked = {int(line[0][1:]) - 1: line for line in lines if re.fullmatch(r"T\d", line[0])}
        by = problem.values if choice.action == Action.RESTORE else state.utilities
        for item, line in ranked.items():
            assert (line[1], float(line[2].replace("∞", "inf"))) == (
                problem.items[item],
                near(by[item]),
            )
        moved = [item for item, line in ranked.items() if line[-1].startswith(("goes", "comes"))]
        assert moved == [choice.item] * (choice.item is not None)
        room = [numbers(line[1]) for line in lines if line[0] in problem.resources]
        before = choice.residual if choice.item is None else state.residual_before
        changes = zip(before, choice.residual, strict=True)
        assert room == [[abs(old), abs(new)][int(old == new) :] for old, new in changes]


@pytest.mark.parametrize("name", ["first", "refill", *slow("dynamic")])
def test_every_epoch_shows_its_own_packing_and_weights(name):
    trace = run(name)
    animation = augnet.animate(trace, "epoch", prove=False)
    for number, stop in enumerate(animation.stops[:-1]):
        epoch, shown = stop.chapter.last, texts(animation, number)
        assert f"{epoch.value:g}" in shown
        lines = rows(animation.canvas, 735, 1280, bottom=480)
        table = [line for line in lines if re.fullmatch(r"T\d", line[0])]
        if lines[0][0].startswith("Weights"):
            following = trace.epochs[epoch.k : epoch.k + 1]
            for i, (weight, line) in enumerate(zip(epoch.weights, table, strict=True)):
                assert numbers(line[2])[0] == near(weight)
                assert [numbers(line[2])[-1]] * len(following) == [
                    near(e.weights[i]) for e in following
                ]
            continue
        for line, k in zip(table, [epoch.k - 1] * 2 + [epoch.k] * 2, strict=True):
            assert numbers(line[2]) == [near(trace.epoch(k).weights[int(line[0][1:]) - 1])]
        board = rows(animation.canvas, 0, 720, bottom=455)
        changed = {
            int(line[0][1:]) - 1: line[-1] for line in board if re.fullmatch(r"T\d", line[0])
        }
        now, before = set(epoch.packed), set(trace.epoch(epoch.k - 1).packed)
        assert all(changed[item] in ("+", "came in") for item in now - before)
        assert all(changed[item] in ("−", "dropped out") for item in before - now)


@pytest.mark.parametrize("k", [4, *slow(1, 2, 3, 5)])
def test_every_signal_shows_the_weights_and_signals_of_its_own_moment(first, k):
    animation = augnet.animate(first, "signal")
    assert len(animation) == len(first.phases) + 1
    for number, (phase, state) in enumerate(first.walk_phases()):
        if state.k != k:
            continue
        shown, kind = texts(animation, number), getattr(phase, "kind", type(phase))
        edges = [numbers(line[0]) for line in rows(animation.canvas, 400, 420, bottom=640)[1:]]
        weights = first.epoch(state.k).weights
        assert float(shown[shown.index("value (KV)") + 1]) == state.value
        for i, edge in enumerate(edges):
            wanted = {
                events.ItemInput: [state.ift[i]],
                events.ItemActivation: [state.theta[i]],
                events.ItemOutput: [state.oftk[i], weights[i]],
                events.KnapsackInput: [state.oftk[i], weights[i], state.ifk[i]],
                events.KnapsackActivation: [state.oftk[i], weights[i]],
                events.KnapsackOutput: [1] if state.ofkt[i] else [state.oftk[i], weights[i]],
            }.get(kind, list(dict.fromkeys([weights[i], state.weights[i]])))
            assert edge == near(wanted), (number, i)
        assert len(edges) == 6
    assert "OFI = 1" in texts(animation, 3)
    assert {"OFKI = 1: next pass", "feedback (OFKT) = 1"} <= set(texts(animation, 9))


def test_a_pass_shows_its_formula_and_what_does_not_fit():
    animation = augnet.animate(simulated(projects()).trace)
    formula = "G3 = IFK3 / Σ(A3j / RCj) = 3400 / (1000/9500 + 30/120 + 1/20) = 8389.6"
    assert formula in texts(animation, 0)
    assert {"16000", "10 → 3 left", "✕ does not fit"} <= set(texts(animation, 3))


def test_a_pass_says_when_it_is_greedy_and_names_its_symbols(first):
    animation = augnet.animate(first)
    assert ["greedy: every weight is 1" in texts(animation, n) for n in (0, 6)] == [True, False]
    assert "utility (G) · weighted offer (IFK) · need (A) · room left (RC)" in texts(animation, 0)
    assert {"initial", "knapsack", "node"} <= set(texts(animation, 0))
    assert "(13.8; next to fit is T6 with 7.06)" in " ".join(texts(animation, 13))


def test_node_k_works_its_input_for_the_item_that_it_chose(first):
    assert "IFK2 = 24 · 1 = 24" in texts(augnet.animate(first, "signal"), 8)


def test_the_chart_keeps_greedy_and_the_optimum_apart_under_a_far_bound(first):
    animation = augnet.animate(first, "epoch")
    animation.frame(0)
    y = {words: box.y for words, box in animation.canvas.texts}
    assert y["bound 100.8"] < y["optimum 80"] < y["75"] - 30 < y["greedy 75"] - 30


def test_the_deciding_pass_says_who_would_have_won(first):
    animation = augnet.animate(first)
    told = [
        n
        for n in range(12)
        if "K would pick Water: 30.1 against 25.7." in " ".join(texts(animation, n))
    ]
    assert told == [8]


@pytest.mark.parametrize("level", ["signal", "pass", "epoch"])
def test_every_level_ends_on_the_best_packing_and_not_the_last(first, level):
    animation = augnet.animate(first, level)
    assert "Greedy packed 75 and the search found 80: the optimum." in texts(animation, -1)
    bars = rows(animation.canvas, 0, 720, top=165, bottom=455)
    assert bars[:4] == [
        ["greedy", "75"],
        ["Sleeping bag, Water and Food"],
        ["AugNN", "80"],
        ["Sleeping bag, Tent and Food, in epoch 4"],
    ]
    assert ["T4", "Tent", "ω = 1.52", "29.8", "◀"] in rows(animation.canvas, 735, 1280)


def test_without_a_proof_no_optimum_is_shown(first):
    shown = texts(augnet.animate(first, prove=False), -1)
    assert "not proven" in " ".join(shown)
    assert not {"optimum", "optimum 80"} & set(shown)


def test_a_contest_says_whose_room_it_uses_and_what_followed(first):
    animation = augnet.animate(first, "epoch")
    for frame, change in ((2, first.compare(3, 4)), (-1, first.compare(1, 4))):
        said = " ".join(texts(animation, frame))
        assert change.table_note in said and change.brief in said


def test_a_signal_shows_the_sums_that_follow_from_it(first):
    assert "KV ← 0 + 24 = 24" in texts(augnet.animate(first, "signal"), 8)


def test_repeats_fold_and_can_be_opened(first):
    folded, opened = (augnet.animate(first, "epoch", repeats=r) for r in (False, True))
    assert (len(folded), len(opened)) == (5, 6)
    assert "epochs 2–3" in texts(folded, 1)
    assert "epoch 2" in texts(opened, 1)


def test_fixed_items_are_pale_and_the_counts_add_up():
    result = augnet.solve(augnet.example("core"), strategy="evolve", epochs=20)
    animation = augnet.animate(result.trace_epoch(), prove=False)
    (census,) = [words for words in texts(animation, 3) if " items: " in words]
    state = animation.trace.state_after(animation.stops[3].phase)
    assert numbers(census) == [80, state.packed.sum(), (~state.packed).sum(), state.fixed.sum()]
    assert_tidy(animation.canvas, "grid")
    raster = FigureCanvasAgg(animation.figure)
    raster.draw()
    pixels = np.asarray(raster.buffer_rgba())
    cells = animation.scene.network(animation.stops[3], state).cells
    for item in np.flatnonzero(state.fixed):
        x, y = (cells[item, :2] + cells[item, 2:] / 2).astype(int)
        colour = palette.SKY if state.packed[item] else palette.FAINT
        assert f"#{pixels[y, x, :3].tobytes().hex()}" == colour


def test_the_board_of_a_large_problem_is_not_blank_before_anything_changes():
    trace = simulated(augnet.generate(40, 2), strategy="none").trace
    packed = len(trace.epochs[0].packed)
    census = f"40 items: {packed} in the knapsack, {40 - packed} out"
    assert census in texts(augnet.animate(trace, "epoch", prove=False), 0)


def test_long_resource_names_stay_apart():
    animation = augnet.animate(simulated(with_long_names(augnet.generate(5, 4))).trace)
    animation.frame(0)
    names = [line[0] for line in rows(animation.canvas, 735, 1280) if line[-1].endswith(" left")]
    assert [re.search(r"\d", name)[0] for name in names] == ["0", "1", "2", "3"]
    assert short_names.distinct(["x" * 50] * 2, lambda name: name[:4]) == ["1. x", "2. x"]


@pytest.mark.parametrize(
    "case",
    [
        (12, 5, 1234.5, "kmw"),
        *slow((1, 1, 1, "st"), (6, 2, 1e9, "kmw"), (6, 3, 1, "st"), (30, 12, 1e-4, "st")),
        *slow((60, 30, 1, "kmw"), (100, 1, 1, "kmw"), (500, 30, 1, "kmw"), (500, 30, 1, "st")),
    ],
    ids=str,
)
def test_no_text_overlaps_or_leaves_the_frame(case):
    n, m, scale, heuristic = case
    problem = with_long_names(augnet.generate(n, m, tightness=0.6), scale)
    trace = simulated(problem, heuristic=heuristic, epochs=2 if n > 30 else 4, alpha=0.01).trace
    for level in ("signal", "pass", "epoch"):
        animation = augnet.animate(trace, level, prove=n < 30)
        spread = np.linspace(0, len(animation) - 1, 5).astype(int).tolist()
        learning = [trace.epochs[0].last_phase] * (level == "signal")
        first_pass = range(10) if level == "signal" else ()
        for frame in sorted({*first_pass, *spread, *learning}):
            animation.frame(frame)
            assert_tidy(animation.canvas, (level, frame))


@pytest.mark.slow
def test_a_long_run_and_a_stored_trace_are_tidy_in_every_frame():
    stored = augnet.Trace.load(ROOT / "tests" / "trace" / "version-1.jsonl")
    for animation in (augnet.animate(run("dynamic"), "epoch"), augnet.animate(stored)):
        for frame in range(len(animation)):
            animation.frame(frame)
            assert_tidy(animation.canvas, frame)
        assert any(words.startswith("result") for words in texts(animation, -1))


@pytest.mark.parametrize(
    "name",
    [
        "zero-capacity",
        *slow("markup-names", "nothing-fits", "zero-values", "free-item", "huge-values"),
    ],
)
def test_edge_cases_draw_without_a_warning(name):
    trace = simulated(augnet.load(INPUTS / f"{name}.csv"), heuristic="both", epochs=1).trace
    with warnings.catch_warnings(action="error"):
        for level in ("signal", "pass"):
            animation = augnet.animate(trace, level)
            for frame in range(len(animation)):
                assert "nan" not in " ".join(texts(animation, frame)).lower().split()
                assert_tidy(animation.canvas, (level, frame))
        FigureCanvasAgg(animation.figure).draw()


def test_a_formula_is_what_mathtext_makes_of_it():
    formula = "G12 = IFK12 / Σ(A12j / RCj) = 24.6 / (5/18 + 7/90) = 63.5"
    canvas = Canvas(Figure())
    formulas.draw(canvas, Box(0, 0, 5000, 5000), formula, 100)
    ours = np.vstack([path.vertices + np.array([x, y]) for path, x, y, _ in canvas._letters])
    source = f"${typeset.mathtext(typeset.parse(formula), display=True)}$"
    theirs = TextPath((0, 0), source, prop=FontProperties(family="DejaVu Sans", size=100))
    assert len(theirs.vertices) == len(ours) + 6 * 5  # the bars of five fractions
    drawn = theirs.codes[: len(ours)] != theirs.CLOSEPOLY
    assert np.abs(theirs.vertices[: len(ours), 0] - ours[:, 0])[drawn].max() < 8


def test_an_accent_in_a_formula_is_one_stroke():
    canvas = Canvas(Figure())
    formulas.draw(canvas, Box(0, 0, 5000, 5000), "c̃i", 100)
    strokes = sum((path.codes == path.MOVETO).sum() for path, *_ in canvas._letters)
    assert strokes == 4  # c, the tilde, and i with its dot
