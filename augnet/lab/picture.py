"""A run as the player's script: first a quick draft, then all that may take longer."""

from collections import OrderedDict

from augnet.explain.story import Story
from augnet.lab.branch import nearest
from augnet.lab.changes import Place
from augnet.lab.jobs import Job
from augnet.lab.plain import Data, field, listed
from augnet.lab.recipe import Run
from augnet.problem import Problem
from augnet.problem.optimum import Optimum, is_classroom_size, prove
from augnet.view.player.script import build_map, build_script

_INSTANT_PROOF = 16  # items
_PROOFS_KEPT = 8


class Painter:
    """Remembers optima, so that a change of method or weight does not prove one again."""

    def __init__(self) -> None:
        self._optima: OrderedDict[Problem, Optimum | None] = OrderedDict()

    def optimum(self, problem: Problem, job: Job) -> Optimum | None:
        """The optimum of a classroom problem. The run never sees it."""
        if problem in self._optima or not is_classroom_size(problem):
            return self._optima.get(problem)
        optimum = prove(problem, stop=job.is_cancelled)
        job.check()
        self._optima[problem] = optimum
        if len(self._optima) > _PROOFS_KEPT:
            self._optima.popitem(last=False)
        return optimum

    def picture(self, run: Run, command: Data, job: Job) -> Data:
        """Every epoch, but passes only for the one on show."""
        problem, epochs = run.problem, run.trace.epochs
        known = self.optimum(problem, job) if problem.n <= _INSTANT_PROOF else None
        story = Story(run.trace, known or self._optima.get(problem))
        on_show = {min(k, epochs[-1].k) for k in listed(command, "epochs", int) if epochs}
        changes = [
            change.words(problem) + " (never reached)" * (change not in run.made)
            for change in run.changes
        ]
        script = build_script(story, on_show, job.progress("Drawing"))
        return {"script": script, "changes": changes, "verdict": _verdict(story)}

    def details(self, run: Run, command: Data, job: Job) -> None:
        """The weight map; then the optimum, every pass and the quiz."""
        job.send(map=weight_map(run, field(command, "map", dict), job))
        story = Story(run.trace, self.optimum(run.problem, job))
        job.send(script=build_script(story, progress=job.check), verdict=_verdict(story))


def weight_map(run: Run, wish: Data, job: Job) -> Data | None:
    """The player's map, and what a click on it must set for an epoch to pack what it shows.

    That is the two weights, at the place "at", and "others" that the map holds elsewhere.
    """
    story = Story(run.trace, prove=False)
    items = listed(wish, "items", int) if wish.get("items") else None
    items = items if items and max(items) < run.problem.n else None
    k = min(field(wish, "epoch", int), story.epochs[-1].k) if wish.get("epoch") else None
    found = story.best and build_map(story, run.settings, items)
    if not found or not story.best:
        return None
    epoch = run.trace.epoch(k) if k else story.best
    if not k and set(found["held"]) == {1}:
        epoch = next(first for first in story.epochs if first.run == epoch.run)
    others = [
        {"item": item, "value": held}
        for item, (held, weight) in enumerate(zip(found["held"], epoch.weights, strict=True))
        if held != weight and item not in found["items"]
    ]
    return found | {"at": list(nearest(run.trace, Place(epoch.k))[1]), "others": others}


def _verdict(story: Story) -> str:
    return story.verdict.sentence if story.verdict else "No epoch packed items that fit."
