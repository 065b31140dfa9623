"""The sizes past which the lab refuses input at once, or keeps less of a search."""

from augnet.base.number_format import counted
from augnet.errors import LimitError

MAX_ITEMS = 500
MAX_RESOURCES = 30
MAX_CHANGES = 1000
MAX_UPLOAD_BYTES = 5 * 2**20
MAX_COMMAND_BYTES = 8 * 2**20  # an upload grows by a third on its way
MAX_LINK_BYTES = 2**20  # unpacked; two tables of the largest size fit
MAX_SHARED_CHARACTERS = 10_000  # of what panels put into a link
# A search within both of these keeps every signal; a longer one replays an epoch on demand.
TRACED_EPOCHS = 40  # of all runs together; repeats do not count
TRACED_WEIGHTS = 600  # epochs × items


def check_size(items: int, resources: int) -> None:
    """Refuse a problem that is too large to edit."""
    if items > MAX_ITEMS or resources > MAX_RESOURCES:
        raise LimitError(
            f"The lab takes up to {MAX_ITEMS} items and {MAX_RESOURCES} resources, and this "
            f"problem has {counted(items, 'item')} and {counted(resources, 'resource')}. "
            "augnet solve takes more."
        )


def check_upload(size: int) -> None:
    """Refuse a file that is too large to send."""
    if size > MAX_UPLOAD_BYTES:
        raise LimitError(f"The lab takes files of up to {MAX_UPLOAD_BYTES // 2**20} MiB.")
