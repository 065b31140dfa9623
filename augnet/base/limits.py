"""The sizes past which augnet refuses a request at once. All are far above real use."""

from augnet.errors import LimitError

MAX_FILE_BYTES = 256 * 2**20
MAX_CELLS = 20_000_000  # items × resources
MAX_TRACE_NUMBERS = 10_000_000  # numbers stored in one trace
MAX_TRACE_BYTES = 2**30
MAX_FRAMES = 20_000

# Within this range no product or quotient in the equations can overflow.
LARGEST_NUMBER = 1e60
SMALLEST_NUMBER = 1e-60


def check_size(items: int, resources: int) -> None:
    """Refuse a problem too large to hold, before anything is allocated for it."""
    if items * resources > MAX_CELLS:
        raise LimitError(
            f"{items:,} items × {resources:,} resources is more than the limit of "
            f"{MAX_CELLS:,} requirements. Split the problem or drop some items."
        )
