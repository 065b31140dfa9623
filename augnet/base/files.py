"""Write files whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from augnet.errors import AugnetError, OutputError

PathLike = str | os.PathLike[str]


def check_writable(path: PathLike, inputs: Iterable[PathLike] = ()) -> Path:
    """Raise now, before any work is done, if `path` cannot be written or is one of `inputs`."""
    target = Path(path)
    with _as_output_error(target):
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
        _new_sibling(target.resolve()).unlink()
    return target


@contextmanager
def atomic_path(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path with the same suffix; it replaces `path` only if the block succeeds."""
    target = check_writable(path).resolve()
    with _as_output_error(Path(path)):
        scratch = _new_sibling(target)
        try:
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)


def write_bytes(path: PathLike, data: bytes) -> None:
    """Write `data` atomically."""
    with atomic_path(path) as scratch:
        scratch.write_bytes(data)


def write_text(path: PathLike, text: str, encoding: str = "utf-8") -> None:
    """Write `text` atomically, with its line endings as given."""
    write_bytes(path, text.encode(encoding))


def make_folder(path: PathLike) -> Path:
    """Create a folder for output, with its parents, unless it exists."""
    with _as_output_error(Path(path)):
        Path(path).mkdir(parents=True, exist_ok=True)
    return Path(path)


def _new_sibling(target: Path) -> Path:
    scratch = target.with_name(f".augnet-{secrets.token_hex(6)}{target.suffix}")
    scratch.touch(exist_ok=False)
    return scratch


@contextmanager
def _as_output_error(target: Path) -> Iterator[None]:
    try:
        yield
    except AugnetError:
        raise
    except OSError as error:
        raise OutputError(
            f"Cannot write {target}: {error.strerror or error}. Choose another place."
        ) from error
