"""Get Pyodide and its NumPy, at pinned versions: download them once, check them and cache them."""

import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path

from platformdirs import user_cache_path

from augnet.base.atomic_files import PathLike, make_folder, write_bytes
from augnet.base.download import download_bytes
from augnet.errors import InputError, OutputError

PYODIDE_VERSION = "314.0.8"
NUMPY_VERSION = "2.6.0"
_PLATFORM = "pyemscripten_2026_0_wasm32"
NUMPY_WHEEL = f"numpy-{NUMPY_VERSION}-cp314-cp314-{_PLATFORM}.whl"
SHA256 = {
    "pyodide.mjs": "1bb8cc14f9405aaa7cd4e00c12edd0a8539de9cc026618d6ee5a9663f367dc70",
    "pyodide.asm.mjs": "22514b8be6980e28a02c8b1d6387ce8dfe666fc4edf8d547cff5dce29ff4d972",
    "pyodide.asm.wasm": "e14d49ceca9b4a0e274ea918f3a898de2d3880b6e5573a6cfe1a2267ecc70329",
    "python_stdlib.zip": "2bd3394a145bfbbe5bbc9d9d6ab9136abbb986c6fef6c142b3a2962227aa5c28",
    NUMPY_WHEEL: "25d2d483a1f15de63ea4a840f2ba0995bcf6e752a51394d67d3460632022a7fc",
}
# The CDN that Pyodide's makers use. It serves the files of their npm package, to those without npm.
MIRROR = f"https://cdn.jsdelivr.net/npm/pyodide@{PYODIDE_VERSION}/"
_TIMEOUT = 300  # seconds for each download


def cache_folder() -> Path:
    """Return the folder in which the downloaded files are kept."""
    return user_cache_path("augnet") / f"pyodide-{PYODIDE_VERSION}"


def load_runtime(
    folder: PathLike | None = None, notify: Callable[[str], None] | None = None
) -> dict[str, bytes]:
    """Return the content of each file in `SHA256`, by name.

    With a `folder` the files are read from there, and nothing is downloaded. Otherwise those that
    are missing from the cache, or damaged, are downloaded into it, and `notify` is told first.
    """
    cache = cache_folder()
    files = _intact_files(cache if folder is None else Path(folder))
    if missing := [name for name in SHA256 if name not in files]:
        if folder is not None:
            raise InputError(
                f"{folder} has no intact copy of {', '.join(missing)}. Run augnet lab -o lab.html "
                f"on a computer that is online, and copy its cache folder {cache.name}."
            )
        if notify:
            notify(f"Downloading Pyodide and NumPy (12 MB), once, into {cache}")
        make_folder(cache)
        _download_missing(files, cache)
    return files


def _download_missing(files: dict[str, bytes], cache: Path) -> None:
    pyodide, causes = [name for name in SHA256 if name != NUMPY_WHEEL], []
    ways = {_with_npm: pyodide, _from_mirror: pyodide, _with_pip: [NUMPY_WHEEL]}
    for download, names in ways.items():
        if missing := [name for name in names if name not in files]:
            try:
                with tempfile.TemporaryDirectory() as scratch:
                    download(Path(scratch), missing)
                    files |= (arrived := _intact_files(Path(scratch)))
                for name, content in arrived.items():
                    write_bytes(cache / name, content)
                causes += [f"{name} arrived damaged" for name in missing if name not in arrived]
            except (OSError, subprocess.TimeoutExpired, tarfile.TarError, EOFError) as error:
                causes.append(str(error).rstrip("."))
    if len(files) < len(SHA256):
        raise OutputError(
            f"Cannot download Pyodide and its NumPy: {'; '.join(causes)}. Try again, or give "
            f"--runtime a copy of the folder {cache.name} from a computer on which this has worked."
        )


def _intact_files(folder: Path) -> dict[str, bytes]:
    """Return the runtime's files in a folder, leaving out any with the wrong hash."""
    files = {name: (folder / name).read_bytes() for name in SHA256 if (folder / name).is_file()}
    return {name: data for name, data in files.items() if sha256(data).hexdigest() == SHA256[name]}


def _with_npm(folder: Path, names: list[str]) -> None:
    """Download through npm, which knows the user's registry and proxy."""
    if (npm := shutil.which("npm")) is None:
        raise OutputError("npm is not installed")
    _run("npm", [npm, "pack", f"pyodide@{PYODIDE_VERSION}", "--fetch-retries=0"], folder)
    with tarfile.open(folder / f"pyodide-{PYODIDE_VERSION}.tgz") as archive:
        for member in archive:
            name = member.name.removeprefix("package/")
            if name in names and (file := archive.extractfile(member)):
                (folder / name).write_bytes(file.read())


def _from_mirror(folder: Path, names: list[str]) -> None:
    for name in names:
        try:
            (folder / name).write_bytes(download_bytes(MIRROR + name, _TIMEOUT))
        except OutputError as error:
            raise OutputError(f"{MIRROR}{name} failed ({error})") from None


def _with_pip(folder: Path, names: list[str]) -> None:
    wanted = ["--only-binary=:all:", f"--platform={_PLATFORM}", "--python-version=3.14"]
    command = [sys.executable, "-m", "pip", "download", "--no-deps", "--retries=1", *wanted]
    _run("pip", [*command, f"numpy=={NUMPY_VERSION}"], folder)


def _run(tool: str, command: list[str], folder: Path) -> None:
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=_TIMEOUT
    )
    if done.returncode:
        lines = [line for line in done.stderr.splitlines() if not line.startswith("WARNING")]
        raise OutputError(f"{tool} failed ({lines[0][:200] if lines else 'it gave no reason'})")
