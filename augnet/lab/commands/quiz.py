"""Commands for the quiz on the run on show, and for packing by hand."""

from augnet.explain.quiz import packing_by_hand
from augnet.explain.quiz.selection import quiz_data
from augnet.explain.storyboard import Story
from augnet.lab.session.job import CommandJob
from augnet.lab.session.recipe import check_recipe
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field, listed


def quiz(session: Session, request: Data, job: CommandJob) -> None:
    """Send the quiz of a recipe. It begins with packing by hand."""
    run = session.requested_run(request, job)
    # Of a long search, this holds only the first epoch.
    story = Story(run.epoch_trace(run.nearest_epoch(1)), prove=False)
    job.send(quiz=quiz_data(story, by_hand=True))


def pack(session: Session, request: Data, job: CommandJob) -> None:
    """Send how the items that are "packed" stand against the capacities."""
    problem, *_ = check_recipe(field(request, "recipe", dict), session.config.methods)
    job.send(**packing_by_hand.attempt(problem, listed(request, "packed", int)))


def reveal(session: Session, request: Data, job: CommandJob) -> None:
    """Send a packing by hand beside greedy's, the network's and the optimum."""
    unaided: Data = field(request, "recipe", dict) | {"changes": []}
    plain = unaided | {"method": field(unaided, "method", dict) | {"strategy": "none"}}
    greedy, network = (session.run_of(recipe, job) for recipe in (plain, unaided))
    optimum = session.optimum(network.problem, job)
    packed = listed(request, "packed", int)
    job.send(**packing_by_hand.standings(packed, greedy.record, network.record, optimum))


COMMANDS = {"quiz": quiz, "pack": pack, "reveal": reveal}
