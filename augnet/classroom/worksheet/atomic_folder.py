"""Put many files into a folder: all of them, or none."""

import secrets
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from augnet.errors import AugnetError, OutputError


@contextmanager
def staged(folder: Path, outdated: Collection[Path] = ()) -> Iterator[Path]:
    """Yield a scratch folder. If the block succeeds, its files move into `folder`.

    They replace their namesakes and the `outdated` files. Any other file stays as it is.
    """
    is_new = not folder.exists()
    scratch = (folder.parent if is_new else folder) / f".augnet-{secrets.token_hex(6)}"
    new, old = scratch / "new", scratch / "old"
    try:
        scratch.mkdir()
        new.mkdir()
        yield new
        if is_new:
            new.rename(folder)
        else:
            _swap(folder, new, old, outdated)
            shutil.rmtree(old, ignore_errors=True)
    except AugnetError:
        raise
    except OSError as error:
        raise OutputError(
            f"Cannot write {folder}: {error.strerror or error}. Close any of its files that are "
            "open, or choose another place."
        ) from error
    finally:
        # Should even putting the old files back have failed, they must not be thrown away.
        shutil.rmtree(new if files_in(old) else scratch, ignore_errors=True)


def files_in(folder: Path) -> list[Path]:
    """Return the files at any depth, as paths within the folder."""
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def _swap(folder: Path, new: Path, old: Path, outdated: Collection[Path]) -> None:
    coming = files_in(new)
    going = [name for name in sorted({*coming, *outdated}) if (folder / name).is_file()]
    moves = [(folder / name, old / name) for name in going]
    moves += [(new / name, folder / name) for name in coming]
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
