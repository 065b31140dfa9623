"""What the lab refuses at once. It redraws after every edit, so it takes less than `solve`."""

from augnet.base.number_format import counted
from augnet.errors import LimitError
from augnet.problem import Problem
from augnet.search import Settings
from augnet.search.tracing import check_trace_size

MAX_ITEMS = 500
MAX_RESOURCES = 30
MAX_EPOCHS = 1000  # of all runs together; repeats do not count
MAX_CHANGES = 1000
MAX_UPLOAD_BYTES = 5 * 2**20
MAX_COMMAND_BYTES = 8 * 2**20  # an upload grows by a third on its way


def check_size(items: int, resources: int) -> None:
    """Refuse a problem that is too large to edit."""
    if items > MAX_ITEMS or resources > MAX_RESOURCES:
        raise LimitError(
            f"The lab takes up to {MAX_ITEMS} items and {MAX_RESOURCES} resources, and this "
            f"problem has {counted(items, 'item')} and {counted(resources, 'resource')}. "
            "augnet solve takes more."
        )


def check_run(problem: Problem, settings: Settings) -> None:
    """Refuse a run that is too long to watch."""
    epochs = settings.run_budget(0) * settings.runs * len(settings.heuristics)
    if epochs > MAX_EPOCHS:
        raise LimitError(
            f"The lab runs up to {MAX_EPOCHS:,} epochs, restarts included, and these are "
            f"{epochs:,}. augnet solve takes more."
        )
    check_trace_size(problem, settings, epochs)


def check_upload(size: int) -> None:
    """Refuse a file that is too large to send."""
    if size > MAX_UPLOAD_BYTES:
        raise LimitError(f"The lab takes files of up to {MAX_UPLOAD_BYTES // 2**20} MiB.")
