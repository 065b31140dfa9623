"""The command that sends the weight map, with what a click on it must set."""

from augnet.explain.weight_map.builder import MOST_EXACT_ITEMS
from augnet.lab.session.job import CommandJob
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field, listed
from augnet.search import record_of
from augnet.view.player.page_data import build_map_data


def send_map(session: Session, request: Data, job: CommandJob) -> None:
    """Send the map of two "items", true of an "epoch". Both are chosen here if they are not given.

    For an epoch to pack what the map shows, a click must set the two weights at the position "at",
    and also the "others" that the map holds at another value than the epoch has.
    """
    run = session.requested_run(request, job)
    k = field(request, "epoch", int) if request.get("epoch") else run.record.best_epoch
    if k is None or run.problem.n > MOST_EXACT_ITEMS:
        job.send(map=None)
        return
    items = listed(request, "items", int) if request.get("items") else None
    items = items if items and max(items) < run.problem.n else None
    k = run.nearest_epoch(k)
    trace = run.epoch_trace(k)
    found, epoch = (
        build_map_data(record_of(trace), run.settings, items, job.check, k),
        trace.epoch(k),
    )
    if found is None:
        job.send(map=None)
        return
    if set(found["held"]) == {1}:
        k = run.nearest_epoch(run.record.run_of(k).first_epoch)
        epoch = run.epoch_trace(k).epoch(k)
    others = [
        {"item": item, "value": held}
        for item, (held, own) in enumerate(zip(found["held"], epoch.weights, strict=True))
        if held != own and item not in found["items"]
    ]
    job.send(map=found | {"at": [k, 1, 0], "others": others})


COMMANDS = {"map": send_map}
