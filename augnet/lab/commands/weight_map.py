"""The command that sends the weight map, with what a click on it must set."""

from augnet.base.typed_data import Data
from augnet.explain.weight_map.builder import MOST_EXACT_ITEMS
from augnet.lab.session.session import Job
from augnet.search import record_of
from augnet.view.player.page_data import build_map_data


def send_map(
    job: Job, recipe: Data, epoch: int | None = None, items: list[int] | None = None
) -> None:
    """Send the map of two items, true of an epoch. Both are chosen here if they are not given.

    For an epoch to pack what the map shows, a click must set the two weights at the position "at",
    and also the "others" that the map holds at another value than the epoch has.
    """
    run, found = job.run_of(recipe), None
    if (k := epoch or run.record.best_epoch) and run.problem.n <= MOST_EXACT_ITEMS:
        items, k = items if items and max(items) < run.problem.n else None, run.nearest_epoch(k)
        found = build_map_data(record_of(run.record.signals(k)), run.settings, items, job.check, k)
    if found is None or k is None:
        job.send(map=None)
        return
    if set(found["held"]) == {1}:
        k = run.nearest_epoch(run.record.run_of(k).first_epoch)
    weights = run.record.signals(k).epoch(k).weights
    others = [
        {"item": item, "value": held}
        for item, (held, own) in enumerate(zip(found["held"], weights, strict=True))
        if held != own and item not in found["items"]
    ]
    job.send(map=found | {"at": [k, 1, 0], "others": others})


COMMANDS = {"map": send_map}
