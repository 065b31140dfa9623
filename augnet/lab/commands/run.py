"""Commands that run a recipe and feed the player: the first picture, then epochs on demand."""

from augnet.base.number_format import counted, exact
from augnet.base.typed_data import Data
from augnet.explain.labels.titles import option_name
from augnet.explain.verdict import verdict_of
from augnet.lab.commands.seed_sweep import sweep_form
from augnet.lab.commands.weights import describe_change
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Job
from augnet.view.player import live

_INSTANT_PROOF = 16  # items
_SLICE_SECONDS = 0.4


def hello(job: Job) -> None:
    """Send the page's initial state."""
    job.send(**job.config.greeting(), sweep=sweep_form())


def acknowledge(job: Job) -> None:
    """Do nothing: `ping` only needs an answer, and `CommandThreads` has acted on `stop`."""


def send_run(job: Job, recipe: Data, wish: Data | None = None, prove: bool = False) -> None:
    """Send the picture that the player wishes for, or the progress of a long search.

    After an "unfinished" reply the page sends the same request again.
    """
    run = job.session.advance(recipe, job.check, _SLICE_SECONDS)
    if not isinstance(run, LabRun):
        job.send(**run, unfinished=True)
        return
    is_proven = prove or run.problem.n <= _INSTANT_PROOF
    optimum = job.optimum(run.problem) if is_proven else None
    verdict = verdict_of(run.record, None)  # the optimum must wait
    is_cut_short = "stoppedAfter" in recipe and run.record.stop_reason is None
    data = live.opening_data(run.record, wish, optimum, job.check)
    typed = [name for name in ("alpha", "rf", "bf", "spread") if name in run.options]
    data["method"] += "".join(f", {option_name(n)} = {exact(run.options[n])}" for n in typed)
    job.send(
        data=data,
        changes=[describe_change(run, change) for change in run.changes],
        verdict=f"{verdict.gain}." if verdict else "The network found no packing that fits.",
        stopped=f"Stopped after {counted(run.record.attempts, 'epoch')}." if is_cut_short else None,
        mayProve=not is_proven,
    )


def send_epoch(job: Job, recipe: Data, wish: Data, prove: bool = False) -> None:
    """Send what the player wishes for, which is usually the passes of one epoch."""
    run = job.run_of(recipe)
    optimum = job.optimum(run.problem) if prove or run.problem.n <= _INSTANT_PROOF else None
    job.send(data=live.answer(run.record, wish, optimum, job.check))


def send_proof(job: Job, recipe: Data) -> None:
    """Look for the optimum of a larger problem. Later requests ask for it with `prove`."""
    job.send(proven=job.optimum(job.run_of(recipe).problem) is not None)


COMMANDS: Data = {"hello": hello, "ping": acknowledge, "stop": acknowledge}
COMMANDS |= {"run": send_run, "epoch": send_epoch, "prove": send_proof}
