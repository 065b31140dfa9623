"""A run as the player's script: first a quick draft, then all that may take longer."""

from collections.abc import Callable, Sequence

from augnet.explain.run_comparison import outcome
from augnet.explain.storyboard import Story
from augnet.lab.commands.weights import controls, nearest
from augnet.lab.session.changes import RunPosition, place_of
from augnet.lab.session.job import CommandJob
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field, listed
from augnet.trace.epochs import Epoch
from augnet.view.player.page_data import build_map_data, build_page_data

_INSTANT_PROOF = 16  # items


def send_run(session: Session, request: Data, job: CommandJob) -> None:
    """Send every epoch, with the passes that the player's "anchor" needs."""
    run = session.requested_run(request, job)
    problem = run.problem
    story = Story(run.trace, session.optimum(problem, job) if problem.n <= _INSTANT_PROOF else None)
    changes = [c.words(problem) + " (never reached)" * (c not in run.made) for c in run.changes]
    script = build_page_data(story, _detailed(story, request.get("anchor")), job.check)
    offered = controls(run, place_of(request)) if request.get("at") else None
    job.send(script=script, changes=changes, verdict=_verdict(story), controls=offered)


def send_details(session: Session, request: Data, job: CommandJob) -> None:
    """Send the optimum, every pass and the quiz."""
    run = session.requested_run(request, job)
    story = Story(run.trace, session.optimum(run.problem, job))
    job.send(script=build_page_data(story, progress=job.check), verdict=_verdict(story))


def send_map(session: Session, request: Data, job: CommandJob) -> None:
    """Send the weight map."""
    job.send(map=weight_map(session.requested_run(request, job), request, job.check))


def _detailed(story: Story, anchor: object) -> set[int]:
    if not anchor or (kind := field(anchor, "kind", str)) == "result" or not story.epochs:
        return set()
    k = min(field(anchor, "k", int), story.epochs[-1].k)
    # An epoch within a fold has no frame without its passes.
    has_frame = kind in ("epoch", "repeats") and any(c.last.k == k for c in story.chapters())
    return set() if has_frame else {k}


def weight_map(run: LabRun, wish: Data, check: Callable[[], None]) -> Data | None:
    """The player's map, and what a click on it must set for an epoch to pack what it shows.

    That is the two weights, at the place "at", and "others" that the map holds elsewhere. If the
    map on show "held" them as the "epoch" has them, it stays put, and just its path is new.
    """
    story = Story(run.trace, prove=False)
    items = listed(wish, "items", int) if wish.get("items") else None
    items = items if items and max(items) < run.problem.n else None
    if wish.get("epoch") and story.best:
        # A map is drawn so as to be true of the best epoch; this one must be true of the user's.
        story.best = epoch = run.trace.epoch(min(field(wish, "epoch", int), story.epochs[-1].k))
        if items and wish.get("held") and not _others(listed(wish, "held", float), epoch, items):
            visits = (each for each in story.epochs if each.run == epoch.run)
            path = [[each.k, *(each.weights[item] for item in items)] for each in visits]
            return {"path": path} | _click(run, epoch, [])
    if story.best is None or (found := build_map_data(story, run.settings, items, check)) is None:
        return None
    epoch = story.best
    if set(found["held"]) == {1}:
        epoch = next(first for first in story.epochs if first.run == epoch.run)
    return found | _click(run, epoch, _others(found["held"], epoch, found["items"]))


def _others(held: Sequence[float], epoch: Epoch, axes: Sequence[int]) -> list[Data]:
    pairs = enumerate(zip(held, epoch.weights, strict=False))
    return [{"item": i, "value": one} for i, (one, own) in pairs if one != own and i not in axes]


def _click(run: LabRun, epoch: Epoch, others: list[Data]) -> Data:
    return {"at": list(nearest(run.trace, RunPosition(epoch.k))[1]), "others": others}


def _verdict(story: Story) -> str:
    return story.verdict.sentence if story.verdict else f"The network found {outcome(story.trace)}."


COMMANDS = {"run": send_run, "details": send_details, "map": send_map}
