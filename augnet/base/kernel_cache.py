"""The folder that Numba caches our kernels in, and two checks that Numba does not make.

Numba misses a change in any file but a kernel's own, so the folder is named after the files that
kernels share. Numba also runs whatever machine code it finds, so we keep a checksum beside it.
"""

import hashlib
import os
import shutil
import time
from collections.abc import Iterable
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_SHARED_SOURCES = ("base/jit.py", "base/ties.py", "fast/simd.py")
_COMPILER_SETTINGS = ("NUMBA_OPT", "NUMBA_BOUNDSCHECK", "NUMBA_DEBUGINFO")
_UNUSED_SECONDS = 30 * 24 * 3600


def folder(name: str) -> Path:
    """Return the cache folder of a kernel, which is named as in "kmw_st_kernel.epoch"."""
    from platformdirs import user_cache_path

    home = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("augnet") / "kernels"
    settings = repr([_PACKAGE, *map(os.environ.get, _COMPILER_SETTINGS)]).encode()
    build = _digest((_PACKAGE / source for source in _SHARED_SOURCES), settings)
    return Path(home, f"augnet-{build}", name)


def write_checksum(place: Path) -> None:
    """Vouch for the files that Numba keeps in `place`, and remove builds that are long unused."""
    _checksum_file(place).touch()
    build = place.parent.parent
    os.utime(build)
    for other in build.parent.glob("augnet-" + "[0-9a-f]" * 16):
        if other.stat().st_mtime < time.time() - _UNUSED_SECONDS:
            shutil.rmtree(other, ignore_errors=True)


def discard_if_damaged(place: Path) -> None:
    """Remove Numba's files from `place`, unless they are the ones that were vouched for."""
    if not _checksum_file(place).exists():
        for file in (*place.glob("*.nb[ic]"), *place.glob("*.checksum")):
            file.unlink(missing_ok=True)


def _checksum_file(place: Path) -> Path:
    """Return the path of an empty file whose name is the checksum, so that it is never partial."""
    files = sorted(place.glob("*.nb[ic]"))  # Numba's index and code files
    return place / f"{_digest(files)}.checksum"


def _digest(files: Iterable[Path], extra: bytes = b"") -> str:
    return hashlib.sha256(b"\0".join([extra, *map(Path.read_bytes, files)])).hexdigest()[:16]
