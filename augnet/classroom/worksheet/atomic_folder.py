"""Put many files into a folder: all of them or none, and by one command at a time."""

import secrets
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from shutil import rmtree

from augnet.base.atomic_files import as_output_error, locked
from augnet.errors import OutputError


@contextmanager
def staged(folder: Path, lock_name: str, outdated: Callable[[], Iterable[Path]]) -> Iterator[Path]:
    """Yield a scratch folder. If the block succeeds, its files replace the `outdated` ones.

    Those are listed once a lock on the file `lock_name` keeps other commands away.
    """
    scratch = folder / f".augnet-{secrets.token_hex(6)}"
    new, old = scratch / "new", scratch / "old"
    with as_output_error(folder), ExitStack() as tidy_up:
        if folder.is_file():
            raise OutputError(f"{folder} is a file. Give the name of a folder.")
        if not folder.parent.is_dir():
            raise OutputError(f"There is no folder {folder.parent}. Create it first.")
        _make_folder(folder, tidy_up)
        tidy_up.enter_context(locked(folder / lock_name))
        moves = [(folder / name, old / name) for name in outdated() if (folder / name).is_file()]
        # Should even putting the old files back have failed, they must not be thrown away.
        tidy_up.callback(lambda: rmtree(new if files_in(old) else scratch, ignore_errors=True))
        new.mkdir(parents=True)
        yield new
        with ExitStack() as undo:
            for source, target in moves + [(new / name, folder / name) for name in files_in(new)]:
                _make_folder(target.parent, undo)
                undo.callback(lambda back, at: back.exists() or at.rename(back), source, target)
                source.rename(target)
            undo.pop_all()
        rmtree(old, ignore_errors=True)


def files_in(folder: Path) -> list[Path]:
    """Return the files at any depth, as paths within the folder."""
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def _make_folder(folder: Path, later: ExitStack) -> None:
    """Make a folder if it is missing, and remove it `later` if it is still empty."""

    def remove() -> None:
        with suppress(OSError):
            folder.rmdir()

    if not folder.exists():
        folder.mkdir(parents=True, exist_ok=True)
        later.callback(remove)
