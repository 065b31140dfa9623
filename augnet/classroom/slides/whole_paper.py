"""The rest of a lecture on the paper, after the deck of one run. It runs built-in examples."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from augnet.base.number_format import exact, rounded
from augnet.bench import SeedSweep
from augnet.bench.paper.quoted_tables import GAPS, OTHER_METHODS
from augnet.classroom.slides import tables
from augnet.classroom.slides.outline import RANDOM_STEP, Slide, lecture
from augnet.classroom.slides.tables import SlideTable
from augnet.explain.explanation import Explanation
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.labels.titles import strategy_name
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
# Under KMW and under ST, from the manual's study "Does it learn?", at 5,000 epochs.
RACED = {"static": (0.81, 0.73), "noise": (0.74, 0.66), "elite": (0.64, 0.62)}
_MARKS = "tables only", "our reading", "our extension"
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
    marks = [(f"[{mark}]", GLOSSARY[mark].meaning) for mark in _MARKS]
    note = "“Tables” is our reading, named for the paper's tables of results, which it reproduces."
    key = Slide("terms", title, note, table=SlideTable((), marks))
    first_rule = [slide.kind for slide in slides].index("terms")
    other = "kmw" if story.trace.header.heuristics[0].starts_full else "st"
    rest = *_heuristic(other), _updates(), *_steering(), _dynamic(), *_results(), *_control()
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
    columns = [f"{who}: epoch {k}" for who in ("printed", "ours") for k in (2, 3, 4)]
    rows = [
        (name, exact(problem.values[i]), *(rounded(e.weights[i]) for e in (*printed, *ours)))
        for i, name in enumerate(problem.items)
    ]
    title = "As printed, weights only rise. We read a random step."
    rival = Explanation("printed: ωi ← ωi + α · ci · (UB − KV)", "", "")
    step = replace(RANDOM_STEP, formula=f"ours: {RANDOM_STEP.formula}")
    table = SlideTable(("weight (ω)", "value", *columns), rows)
    return Slide("table", title, step=step, rival=rival, table=table)


def _steering() -> Iterator[Slide]:
    story = _rucksack()
    for kind, title in (
        (Reinforced, "Reinforce: epoch {} gained, so repeat its step RF = 3 times."),
        (Backtracked, "Backtrack: by epoch {}, BF = 10 epochs gained nothing."),
    ):
        index, phase = next(p for p in enumerate(story.trace.phases) if isinstance(p[1], kind))
        step = story.moment(stop := Stop("signal", index)).steps[-1][1]
        yield Slide("weights", title.format(phase.k), stop=stop, step=step, story=story)


def _dynamic() -> Slide:
    record = _rucksack(strategy="dynamic").record
    spans = np.split(record.k, np.flatnonzero(np.diff(record.alpha)) + 1)
    columns = record.stage, record.alpha, record.best
    rows = [(f"{k[0]}–{k[-1]}", *(rounded(of[k[-1] - 1]) for of in columns)) for k in spans]
    table = SlideTable(("epochs", "stage", GLOSSARY["α"].label, "best so far"), rows)
    note = (
        "Stage 1 triples α after five backtracks without a gain. Stage 2 returns to the best "
        "weights and the first α. The paper does not give that α, so it is our reading."
    )
    return Slide("table", "Static keeps one α. The dynamic strategy moves it.", note, table=table)


def _results() -> Iterator[Slide]:
    rows = [(name, f"{GAPS[of][-1]:.2f}", f"{ours:.2f}") for name, (of, ours) in REPRODUCED.items()]
    table = SlideTable(("gap, %", "the paper (quoted)", "ours (measured)"), rows)
    note = (
        "The average gap to the upper bound, on Chu and Beasley's 270 problems. AugNN "
        "takes the better of KMW and ST. We reproduce static, but not the gain of dynamic."
    )
    yield Slide("table", "The result: AugNN halves greedy's gap.", note, table=table)
    others = [(name, f"{OTHER_METHODS[method][-1]:.2f}") for method, name in _RIVALS.items()]
    others.insert(1, rows[-1][:2])
    table = SlideTable(("method", "gap, % (quoted)"), others, lit=[1])
    note = "Quoted from the paper's Table 3, for the methods that ran on all 270."
    yield Slide("table", "In the paper, only one genetic algorithm does better.", note, table=table)
    title = "Neural metaheuristics for the multidimensional knapsack problem"
    yield Slide(
        "words", title, "The paper, by Jason Deane and Anurag Agarwal, University of Florida"
    )


def _control() -> Iterator[Slide]:
    question = "AugNN beats greedy. What would you race it against, to show that memory helps?"
    yield Slide("words", "Does it learn?", question, asks=True)
    rules = [(name, GLOSSARY[name].meaning) for name in RACED]
    yield Slide("terms", "Three rules, with equally many epochs.", table=SlideTable((), rules))
    problem = generate(250, 10).renamed("250 items, 10 resources")  # the paper's middle size
    (sweep := SeedSweep.race(problem, seeds=range(10))).run()
    summary, title = sweep.summary(), "A race on one generated problem."
    yield Slide("plot", title, summary.sentence, plot=partial(plots.race, summary, caption=False))
    title = "Static drifts, noise flickers, and elite sorts the items."
    yield Slide("plot", title, plot=partial(plots.weights_beside, sweep.first_searches()))
    rows = [(strategy_name(name), f"{kmw:.2f}", f"{st:.2f}") for name, (kmw, st) in RACED.items()]
    table = SlideTable(("gap, %", "KMW", "ST"), rows)
    note = (
        "Our measurement on all 270, at 5,000 epochs each. Noise remembers nothing, and beats "
        "static. This tests our reading, which the authors have not confirmed, not their program."
    )
    yield Slide("table", "Does it learn?", note, table=table)
