"""Put many files into a folder: all of them or none, and by one command at a time."""

import secrets
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from augnet.base.atomic_files import as_output_error, locked
from augnet.errors import OutputError


@contextmanager
def claimed(folder: Path, lock_name: str) -> Iterator[None]:
    """Make the folder if need be, and keep others away by a lock on one of its files."""
    with as_output_error(folder):
        if folder.is_file():
            raise OutputError(f"{folder} is a file. Give the name of a folder.")
        if not folder.parent.is_dir():
            raise OutputError(f"There is no folder {folder.parent}. Create it first.")
        is_new = not folder.exists()
        folder.mkdir(exist_ok=True)
        try:
            with locked(folder / lock_name):
                yield
        finally:
            if is_new:
                with suppress(OSError):
                    folder.rmdir()  # only if nothing was written


@contextmanager
def staged(folder: Path, outdated: Collection[Path]) -> Iterator[Path]:
    """Yield a scratch folder. If the block succeeds, its files replace the `outdated` ones."""
    scratch = folder / f".augnet-{secrets.token_hex(6)}"
    new, old = scratch / "new", scratch / "old"
    try:
        new.mkdir(parents=True)
        yield new
        moves = [(folder / name, old / name) for name in outdated if (folder / name).is_file()]
        _move_all(moves + [(new / name, folder / name) for name in files_in(new)])
        shutil.rmtree(old, ignore_errors=True)
    finally:
        # Should even putting the old files back have failed, they must not be thrown away.
        shutil.rmtree(new if files_in(old) else scratch, ignore_errors=True)


def files_in(folder: Path) -> list[Path]:
    """Return the files at any depth, as paths within the folder."""
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    missing = {target.parent for _, target in moves if not target.parent.exists()}
    begun: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            begun.append((source, target))
            target.parent.mkdir(parents=True, exist_ok=True)
            source.rename(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.rename(source)
        for made in missing:
            with suppress(OSError):
                made.rmdir()
        raise
