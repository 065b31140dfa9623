"""Write files whole or not at all, and turn a failure into an `OutputError`."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from augnet.errors import AugnetError, OutputError

PathLike = str | os.PathLike[str]
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def check_writable(path: PathLike, inputs: Iterable[PathLike] = ()) -> Path:
    """Raise now, before any work is done, if `path` cannot be written or is one of `inputs`."""
    target = Path(path)
    with as_output_error(target):
        if target.is_dir():
            raise OutputError(f"{target} is a folder. Give a file name inside it.")
        if not target.parent.is_dir():
            raise OutputError(
                f"Cannot write {target}: there is no folder {target.parent}. Create it first."
            )
        if target.exists():
            if any(Path(source).exists() and target.samefile(source) for source in inputs):
                raise OutputError(f"{target} is the input file. Give the output another name.")
            if not target.is_file():
                raise OutputError(f"{target} is not an ordinary file. Give another name.")
            if not os.access(target, os.W_OK):
                raise OutputError(f"{target} is read-only. Give another name.")
            if os.name == "nt":
                target.open("rb+").close()  # fails while Excel has the file open
        _new_sibling(target.resolve()).unlink()
    return target


@contextmanager
def atomic_path(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path with the same suffix; it replaces `path` only if the block succeeds."""
    target = check_writable(path).resolve()
    with as_output_error(Path(path)):
        scratch = _new_sibling(target)
        try:
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            with suppress(OSError):  # Windows refuses while a failed writer still has it open
                scratch.unlink(missing_ok=True)


@contextmanager
def locked(path: PathLike) -> Iterator[None]:
    """Keep other augnet commands away from a file for the length of the block.

    The operating system releases the lock if this process is killed.
    """
    from filelock import FileLock, Timeout

    target = check_writable(path).resolve()
    marker = target.with_name(f".{target.name[:200]}.lock")
    lock = FileLock(marker, timeout=0)
    with as_output_error(Path(path)):
        try:
            lock.acquire()
            if not marker.exists():  # we locked a file that its last holder has just removed
                lock.release()
                lock.acquire()
        except Timeout:
            raise OutputError(
                f"{path} is in use by another augnet command. Wait for that to end, or give the "
                "output another name."
            ) from None
    try:
        yield
    finally:
        with suppress(OSError):  # on Windows, releasing removes it
            marker.unlink()
        lock.release()


def write_bytes(path: PathLike, data: bytes) -> None:
    """Write `data` atomically."""
    with atomic_path(path) as scratch:
        scratch.write_bytes(data)


def write_text(path: PathLike, text: str, encoding: str = "utf-8") -> None:
    """Write `text` atomically, with its line endings as given."""
    write_bytes(path, text.encode(encoding))


def make_folder(path: PathLike) -> Path:
    """Create a folder for output, with its parents, unless it exists."""
    with as_output_error(Path(path)):
        Path(path).mkdir(parents=True, exist_ok=True)
    return Path(path)


def _new_sibling(target: Path) -> Path:
    scratch = target.with_name(f".augnet-{secrets.token_hex(6)}{target.suffix}")
    scratch.touch(exist_ok=False)
    return scratch


@contextmanager
def as_output_error(target: Path) -> Iterator[None]:
    """Turn a failure to write `target` into an `OutputError`."""
    try:
        yield
    except AugnetError:
        raise
    except Exception as error:
        cause = error if isinstance(error, OSError) else _lack_of_room_behind(error)
        if cause is None:
            raise
        cure = "Choose another place."
        if isinstance(cause, PermissionError) and os.name == "nt":
            cure = "Close it if another program has it open, or choose another place."
        raise OutputError(f"Cannot write {target}: {cause.strerror or cause}. {cure}") from error


def _lack_of_room_behind(error: BaseException | None) -> OSError | None:
    """Return the full-disk error that led to `error`, if there is one.

    On a full disk a writer such as the PDF backend fails again, in another way, as it tidies up.
    """
    while error and not (isinstance(error, OSError) and error.errno in _NO_ROOM):
        error = error.__context__
    return error if isinstance(error, OSError) else None
