"""What the lab's own panels show, as data."""

from augnet.base.number_format import counted
from augnet.explain import run_comparison
from augnet.lab.commands import weights
from augnet.lab.session.changes import RunPosition
from augnet.lab.session.job import CommandJob
from augnet.lab.session.method_form import MethodForm
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field


def compare(session: Session, request: Data, job: CommandJob) -> None:
    """Send the comparison of the "pinned" recipe's run with the current one."""
    pinned = session.run_of(field(request, "pinned", dict), job)
    job.send(**comparison(pinned, session.requested_run(request, job), session.config.methods))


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


COMMANDS = {"compare": compare}
