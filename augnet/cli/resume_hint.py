"""Tell the user how to resume a benchmark that was interrupted."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from augnet.cli import terminal, termination


@contextmanager
def resumable(output: Path | None) -> Iterator[None]:
    """Say where the finished rows are, if Ctrl-C or SIGTERM ends the block."""
    try:
        yield
    except (KeyboardInterrupt, termination.Terminated):
        kept = f"The finished rows are in {output}; the same command resumes."
        terminal.print_note(f"Interrupted. {kept if output else 'With -o, a run can be resumed.'}")
        raise
