"""Commands that run a recipe and feed the player: the first picture, then epochs on demand."""

from augnet.explain.labels import lab_labels
from augnet.lab.commands.weights import controls
from augnet.lab.session.changes import RunPosition
from augnet.lab.session.job import CommandJob
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field
from augnet.problem.optimum import Optimum
from augnet.view.player import live

_INSTANT_PROOF = 16  # items
_SLICE_SECONDS = 0.4


def send_run(session: Session, request: Data, job: CommandJob) -> None:
    """Send the picture that the player's "wish" asks for, or the progress of a long search.

    After an "unfinished" reply the page sends the same request again. With "at", the controls of
    that position come along, so that a drag takes one round trip.
    """
    recipe = field(request, "recipe", dict)
    run = session.advance(recipe, job, _SLICE_SECONDS)
    if not isinstance(run, LabRun):
        job.send(progress={"doing": "Running", "share": run}, unfinished=True)
        return
    optimum = _optimum(session, run, request, job)
    is_cut_short = "stoppedAt" in recipe and run.record.stop_reason is None
    job.send(
        data=live.opening_data(run.search, request.get("wish", {}), optimum, job.check),
        changes=[lab_labels.change(run.problem, *c, c in run.made) for c in run.changes],
        verdict=lab_labels.gain(run.record),
        stopped=lab_labels.stopped(run.record) if is_cut_short else None,
        mayProve=run.problem.n > _INSTANT_PROOF and not request.get("prove"),
        controls=controls(run, RunPosition.from_data(request)) if request.get("at") else None,
    )


def send_epoch(session: Session, request: Data, job: CommandJob) -> None:
    """Send what the player's "wish" asks for, which is usually the passes of one epoch."""
    run = session.requested_run(request, job)
    optimum, wish = _optimum(session, run, request, job), field(request, "wish", dict)
    job.send(data=live.answer(run.search, wish, optimum, job.check))


def prove(session: Session, request: Data, job: CommandJob) -> None:
    """Look for the optimum of a larger problem. Later requests ask for it with "prove"."""
    job.send(proven=session.optimum(session.requested_run(request, job).problem, job) is not None)


def _optimum(session: Session, run: LabRun, request: Data, job: CommandJob) -> Optimum | None:
    is_quick = run.problem.n <= _INSTANT_PROOF or request.get("prove")
    return session.optimum(run.problem, job) if is_quick else None


COMMANDS = {"run": send_run, "epoch": send_epoch, "prove": prove}
