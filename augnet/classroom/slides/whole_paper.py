"""The rest of a lecture on the paper, after the deck of one run. It runs built-in examples."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any

from augnet.base.number_format import exact, rounded
from augnet.bench import SeedSweep
from augnet.bench.paper.quoted_tables import GAPS, OTHER_METHODS
from augnet.classroom.slides import tables
from augnet.classroom.slides.outline import RANDOM_STEP, Slide, lecture
from augnet.classroom.slides.tables import SlideTable
from augnet.explain.explanation import Explanation
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.storyboard import Stop, Story
from augnet.learning.decisions import Backtracked, Reinforced
from augnet.problem.examples import example
from augnet.problem.generator import generate
from augnet.search import Simulation
from augnet.view import plots

# Our average gaps on the paper's 270 problems, as the manual gives them with their commands.
REPRODUCED = {
    "KMW alone": (("kmw", "none"), 1.53),
    "ST alone": (("st", "none"), 1.42),
    "AugNN, static": (("both", "static"), 0.71),
    "AugNN, dynamic": (("both", "dynamic"), 0.72),
}
_RIVALS = {
    "GA-CB": "genetic algorithm (Chu and Beasley)",
    "MKP-M": "Meta-RaPS (Moraga and others)",
    "GA-HV": "genetic algorithm (Haul and Voss)",
    "MKP-P": "Pirkul's heuristic",
    "MKP-VZ": "Volgenant and Zoon's heuristic",
}


def whole_paper(story: Story, slides: list[Slide]) -> list[Slide]:
    """Return the slides of a run, with a key to their marks, and then the rest of the paper."""
    title = "The paper has gaps. A mark says where we filled one."
    marks = (
        (f"[{m}]", GLOSSARY[m].meaning) for m in ("tables only", "our reading", "our extension")
    )
    note = "“Tables” is our reading, named for the paper's tables of results, which it reproduces."
    key = Slide("terms", title, note, table=SlideTable((), tuple(marks)))
    first_rule = [slide.kind for slide in slides].index("terms")
    other = "kmw" if story.trace.header.heuristics[0].starts_full else "st"
    rest = *_heuristic(other), _updates(), *_steering(), *_dynamic(), *_results(), *_control()
    return [*slides[:first_rule], key, *slides[first_rule:], *rest]


def _rucksack(**options: Any) -> Story:
    short: dict[str, Any] = {"heuristic": "kmw", "epochs": 3, "restarts": 0}
    simulation = Simulation(example("rucksack"), **short | options)
    simulation.run()
    return Story(simulation.trace)


def _heuristic(name: str) -> Iterator[Slide]:
    story, term = _rucksack(heuristic=name, strategy="none"), GLOSSARY[name.upper()]
    title = f"A new problem, for the paper's {term.label}."
    yield Slide("table", title, term.meaning, table=tables.problem(story.trace.problem))
    for slide in lecture(story, None)[2:]:
        if slide.kind in ("terms", "table", "ranking"):
            yield slide._replace(story=story)


def _updates() -> Slide:
    printed, ours = (_rucksack(reading=name).epochs[1:4] for name in ("printed", "tables"))
    problem = example("rucksack")
    header = (
        "weight (ω)",
        "value",
        *(f"{who}: epoch {k}" for who in ("printed", "ours") for k in "234"),
    )
    rows = [
        (name, exact(problem.values[i]), *(rounded(e.weights[i]) for e in (*printed, *ours)))
        for i, name in enumerate(problem.items)
    ]
    title = "As printed, weights only rise. We read a random step."
    rival = Explanation("printed: ωi ← ωi + α · ci · (UB − KV)", "", "")
    step = replace(RANDOM_STEP, formula=f"ours: {RANDOM_STEP.formula}")
    return Slide("table", title, step=step, rival=rival, table=SlideTable(header, rows))


def _steering() -> Iterator[Slide]:
    story = _rucksack()
    for kind, title in (
        (Reinforced, "Reinforce: epoch {} gained, so repeat its step RF times."),
        (Backtracked, "Backtrack: BF epochs up to epoch {} gained nothing."),
    ):
        index, phase = next(p for p in enumerate(story.trace.phases) if isinstance(p[1], kind))
        step = story.moment(stop := Stop("signal", index)).steps[-1][1]
        yield Slide("weights", title.format(phase.k), stop=stop, step=step, story=story)


def _dynamic() -> Iterator[Slide]:
    record, rows = _rucksack(strategy="dynamic").record, []
    for (stage, alpha), alike in groupby(
        record.k, lambda k: (record.stage[k - 1], record.alpha[k - 1])
    ):
        ks = [*alike]
        rows.append(
            (f"{ks[0]}–{ks[-1]}", str(stage), rounded(alpha), exact(record.best[ks[-1] - 1]))
        )
    table = SlideTable(("epochs", "stage", GLOSSARY["α"].label, "best so far"), rows)
    note = (
        "Stage 1 triples α after five backtracks without a gain. Stage 2 returns to the best "
        "weights and the first α. The paper does not give that α, so it is our reading."
    )
    yield Slide(
        "table", "The static strategy keeps one α. The dynamic one moves it.", note, table=table
    )


def _results() -> Iterator[Slide]:
    rows = [(name, f"{GAPS[of][-1]:.2f}", f"{ours:.2f}") for name, (of, ours) in REPRODUCED.items()]
    table = SlideTable(("gap, %", "the paper (quoted)", "ours (measured)"), rows)
    note = (
        "The average gap to the upper bound, on Chu and Beasley's 270 problems. AugNN "
        "takes the better of KMW and ST. We reproduce static, but not the gain of dynamic."
    )
    yield Slide("table", "The result: AugNN halves greedy's gap.", note, table=table)
    gaps = {name: OTHER_METHODS[method][-1] for method, name in _RIVALS.items()}
    rows = [(name, f"{gap:.2f}") for name, gap in gaps.items()]
    rows.insert(1, ("AugNN, dynamic", f"{GAPS['both', 'dynamic'][-1]:.2f}"))
    table = SlideTable(("method", "gap, % (quoted)"), rows, lit=[1])
    note = "Quoted from the paper's Table 3, for the methods that ran on all 270."
    yield Slide("table", "In the paper, only one genetic algorithm does better.", note, table=table)
    yield Slide(
        "words",
        "Neural metaheuristics for the multidimensional knapsack problem",
        "The paper is by Jason Deane and Anurag Agarwal, University of Florida. They have not "
        "confirmed our reading of it.",
    )


def _control() -> Iterator[Slide]:
    question = "AugNN beats greedy. What would you race it against, to show that memory helps?"
    yield Slide("words", "Does it learn?", question, asks=True)
    rules = [(name, GLOSSARY[name].meaning) for name in ("noise", "elite")]
    static = (
        "static",
        "The paper's rule, as we read it: it steps at random, reinforces a gain and backtracks.",
    )
    title = "Three rules for the weights, with equally many epochs."
    yield Slide("terms", title, table=SlideTable((), [static, *rules]))
    problem = generate(250, 10).renamed("250 items, 10 resources")  # the paper's middle size
    (sweep := SeedSweep.race(problem, seeds=range(10))).run()
    summary, title = sweep.summary(), "A race on one generated problem."
    yield Slide("plot", title, summary.sentence, plot=partial(plots.race, summary, caption=False))
    title = "Static drifts, noise flickers, and elite sorts the items."
    yield Slide("plot", title, plot=partial(plots.weights_beside, sweep.first_searches()))
    rows = [(group.name, group.figures[0]) for group in summary.groups]
    table = SlideTable(("in that race", "average value"), rows)
    note = "Noise has no memory. This tests our reading, and not the authors' own program."
    yield Slide("table", "Does it learn?", note, table=table)
