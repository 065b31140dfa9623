"""Check a command's output before the work starts, so that nobody's edits are lost."""

from pathlib import Path

from augnet.base.atomic_files import PathLike, check_writable
from augnet.errors import OutputError, SettingsError

NEVER_EDITED = (".png", ".svg", ".pdf", ".gif", ".mp4", ".html", ".htm", ".jsonl")


def check_output(
    output: Path | None,
    *sources: PathLike | None,
    suffixes: tuple[str, ...] = (),
    overwrite: bool = False,
) -> None:
    """Refuse, before any work, an output that cannot be written, is an input or may hold edits.

    If `suffixes` are given, the name must end in one of them.
    """
    if output is None:
        return
    check_writable(output, ["/dev/stdin" if one == "-" else one for one in sources if one])
    suffix = output.suffix.lower()
    if suffixes and suffix not in suffixes:
        raise SettingsError(f"Cannot write this as {output}. End it in {' or '.join(suffixes)}.")
    if output.exists() and not overwrite and suffix not in NEVER_EDITED:
        raise OutputError(f"{output} exists. Give another name, or --overwrite to replace it.")
    if suffix == ".jsonl" and output.is_file() and not overwrite:
        with output.open("rb") as file:
            start = file.read(64)
        if start.startswith(b"{") and b'"augnet-' not in start:  # a table, such as bench rows
            raise OutputError(f"{output} exists, and is no trace or search. Give another name.")
