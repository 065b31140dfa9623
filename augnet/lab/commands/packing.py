"""Commands for packing by hand, and for setting the result beside the network's."""

from collections.abc import Sequence

import numpy as np

from augnet.errors import InputError
from augnet.explain.quiz import packing_by_hand
from augnet.explain.storyboard import Story
from augnet.lab.session.job import CommandJob
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field, listed
from augnet.trace.epochs import Epoch


def pack(session: Session, request: Data, job: CommandJob) -> None:
    """Send how a packing by hand stands against the capacities."""
    job.send(**by_hand(session.requested_run(request, job), listed(request, "packed", int)))


def reveal(session: Session, request: Data, job: CommandJob) -> None:
    """Send a packing by hand beside greedy's, the network's and the optimum."""
    unaided: Data = field(request, "recipe", dict) | {"changes": []}
    plain = unaided | {"method": field(unaided, "method", dict) | {"strategy": "none"}}
    run = session.run_of(unaided, job)
    story = Story(run.trace, session.optimum(run.problem, job))
    # `evolve` or a user's rule may begin elsewhere, and then its heuristic is run alone.
    greedy = greedy_epoch(story) or Story(session.run_of(plain, job).trace, prove=False).best
    job.send(**contest(listed(request, "packed", int), greedy, story))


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


COMMANDS = {"pack": pack, "reveal": reveal}
