"""What the lab's own panels show, as data."""

import time
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from augnet.base.numerals import counted, exact
from augnet.errors import InputError
from augnet.explain import challenge, parting
from augnet.explain.explanation import named
from augnet.explain.story import Story
from augnet.explain.weight_map import MOST_EXACT_ITEMS
from augnet.lab import branch
from augnet.lab.changes import Place
from augnet.lab.jobs import Job
from augnet.lab.method import Methods
from augnet.lab.plain import Data
from augnet.lab.recipe import Run
from augnet.trace.timeline import Epoch

_MARKING_SECONDS = 10


def send_marks(run: Run, at: Place, first: Sequence[int], job: Job) -> None:
    """The marks of the `first` items' sliders; then, in a small problem, of all the others."""
    problem, deadline = run.problem, time.monotonic() + _MARKING_SECONDS

    def check() -> None:
        job.check()
        if time.monotonic() > deadline:
            raise TimeoutError

    slider, every = branch.Slider(run, at, check), np.arange(problem.n)
    items = [item for item in first if 0 <= item < problem.n]
    items += every.tolist() if problem.n <= MOST_EXACT_ITEMS else []
    with suppress(TimeoutError):
        for item in dict.fromkeys(items):
            marks = [
                stretch._asdict()
                | {"value": exact(problem.value_of(np.isin(every, stretch.packed)))}
                | {"items": named(problem, stretch.packed, most=6)}
                for stretch in slider.stretches(item)
            ]
            job.send(item=item, marks=marks)


def comparison(pinned: Run, run: Run, methods: Methods) -> Data:
    """The two runs, each under what sets it apart, and where they part."""
    runs = pinned, run
    one, two = fields = [methods.in_full(each.options) for each in runs]
    differing = [name for name in one | two if one.get(name) != two.get(name)]
    shared = [name for name in differing if name in one and name in two] or differing
    edits = parting.edits(pinned.problem, run.problem) or ("", "")
    sides = []
    for each, method, edit in zip(runs, fields, edits, strict=True):
        words = [method[n] if n == "heuristic" else f"{n} {method[n]}" for n in shared]
        if pinned.made != run.made:
            words.append(f"{counted(len(each.made), 'change')} by hand" if each.made else "")
        sides.append(
            {
                "apart": ", ".join(filter(None, [edit, *words])),
                "outcome": parting.outcome(each.trace),
                "values": [epoch.value if epoch.feasible else None for epoch in each.trace.epochs],
            }
        )
    parted = parting.parting(pinned.trace, run.trace)
    if not any(side["apart"] for side in sides) and parted.k is None:
        parted = parted._replace(sentence="Now change anything, and see where the two runs part.")
    at = parted.k and (Place(parted.k, parted.t, branch.OFFERED) if parted.t else Place(parted.k))
    return {"sides": sides, "at": at, **parted._asdict()}


def by_hand(run: Run, packed: Sequence[int]) -> Data:
    """A packing by hand, against the capacities."""
    attempt = challenge.attempt(run.problem, packed)
    return attempt._asdict() | {"gauges": [gauge._asdict() for gauge in attempt.gauges]}


def greedy_epoch(story: Story) -> Epoch | None:
    """The epoch whose value the story gives as greedy's."""
    value = story.verdict and story.verdict.greedy
    return next((e for e in story.epochs if e.value == value and not story.before(e)), None)


def contest(packed: Sequence[int], greedy: Epoch | None, story: Story) -> Data:
    """That packing beside greedy's, the network's and the best there is."""
    problem, optimum = story.trace.problem, story.optimum
    yours = np.isin(np.arange(problem.n), packed)
    if not problem.is_feasible(yours):
        raise InputError("That does not fit. Take something out first.")
    packings: dict[str, Sequence[int]] = {"you": np.flatnonzero(yours).tolist()}
    for who, epoch in (("greedy", greedy), ("AugNN", story.best)):
        packings[who] = epoch.packed if epoch else ()
    if optimum:
        packings["optimum"] = np.flatnonzero(optimum.x).tolist()
    sentence = challenge.judgement(problem, packings, story.trace.header.upper_bound)
    return {"standings": challenge.standings(problem, packings), "sentence": sentence}
