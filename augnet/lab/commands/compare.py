"""What the lab's own panels show, as data."""

import time
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from augnet.base.number_format import counted, exact
from augnet.errors import InputError
from augnet.explain import run_comparison
from augnet.explain.explanation import join_names
from augnet.explain.quiz import packing_by_hand
from augnet.explain.storyboard import Story
from augnet.explain.weight_map.builder import MOST_EXACT_ITEMS
from augnet.lab.commands import weights
from augnet.lab.session.changes import RunPosition
from augnet.lab.session.job import CommandJob
from augnet.lab.session.method_form import MethodForm
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.validation import Data
from augnet.trace.epochs import Epoch

_MARKING_SECONDS = 10


def send_marks(run: LabRun, at: RunPosition, first: Sequence[int], job: CommandJob) -> None:
    """The marks of the `first` items' sliders; then, in a small problem, of all the others."""
    problem, deadline = run.problem, time.monotonic() + _MARKING_SECONDS

    def check() -> None:
        job.check()
        if time.monotonic() > deadline:
            raise TimeoutError

    slider, every = weights.Slider(run, at, check), np.arange(problem.n)
    items = [item for item in first if 0 <= item < problem.n]
    items += every.tolist() if problem.n <= MOST_EXACT_ITEMS else []
    with suppress(TimeoutError):
        for item in dict.fromkeys(items):
            marks = [
                stretch._asdict()
                | {"value": exact(problem.value_of(np.isin(every, stretch.packed)))}
                | {"items": join_names(problem, stretch.packed, most=6)}
                for stretch in slider.stretches(item)
            ]
            job.send(item=item, marks=marks)


def comparison(pinned: LabRun, run: LabRun, methods: MethodForm) -> Data:
    """The two runs, each under what sets it apart, and where they part."""
    runs = pinned, run
    one, two = fields = [methods.in_full(each.options) for each in runs]
    differing = [name for name in one | two if one.get(name) != two.get(name)]
    shared = [name for name in differing if name in one and name in two] or differing
    edits = run_comparison.problem_differences(pinned.problem, run.problem) or ("", "")
    sides = []
    for each, method, edit in zip(runs, fields, edits, strict=True):
        words = [method[n] if n == "heuristic" else f"{n} {method[n]}" for n in shared]
        if pinned.made != run.made:
            words.append(f"{counted(len(each.made), 'change')} by hand" if each.made else "")
        sides.append(
            {
                "apart": ", ".join(filter(None, [edit, *words])),
                "outcome": run_comparison.outcome(each.trace),
                "values": [epoch.value if epoch.feasible else None for epoch in each.trace.epochs],
            }
        )
    parted = run_comparison.compare_runs(pinned.trace, run.trace)
    if not any(side["apart"] for side in sides) and parted.k is None:
        parted = parted._replace(sentence="Now change anything, and see where the two runs part.")
    at = parted.k and (
        RunPosition(parted.k, parted.t, weights.OFFERED) if parted.t else RunPosition(parted.k)
    )
    return {"sides": sides, "at": at, **parted._asdict()}


def by_hand(run: LabRun, packed: Sequence[int]) -> Data:
    """A packing by hand, against the capacities."""
    attempt = packing_by_hand.attempt(run.problem, packed)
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
    sentence = packing_by_hand.judgement(problem, packings, story.trace.header.upper_bound)
    return {"standings": packing_by_hand.standings(problem, packings), "sentence": sentence}
