"""Find, download and check the benchmark files of OR-Library (J. E. Beasley)."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from platformdirs import user_cache_path

from augnet.base.argument_checks import check_number
from augnet.base.atomic_files import PathLike, check_writable, make_folder, write_bytes
from augnet.base.download import download_bytes
from augnet.errors import AugnetError, InputError, OutputError, SettingsError
from augnet.io import ReadOptions, load_all, parse, read_bytes
from augnet.problem import Problem

HOME = "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files/"
PAPER_FILES = [f"mknapcb{number}.txt" for number in range(1, 10)]
RESULTS_FILE = "mkcbres.txt"
# How many problems each file holds, or gives results for.
FILES = {**dict.fromkeys(PAPER_FILES, 30), RESULTS_FILE: 270, "mknap1.txt": 7, "mknap2.txt": 48}

_LP_LINE = re.compile(rb"^\s*(\d+\.\d+-\d+)\s+(\d\.\d+e[-+]\d\d)\s*$", re.MULTILINE)


def cache_folder() -> Path:
    """Return the folder that `augnet download` fills: $AUGNET_DATA, or the user's cache."""
    return Path(os.environ.get("AUGNET_DATA") or user_cache_path("augnet") / "orlib")


def data_folder(folder: PathLike | None) -> Path:
    """Return the folder with the paper's nine files: `folder`, its `orlib`, or the cache."""
    base = cache_folder() if folder is None else Path(folder)
    found = base / "orlib" if (base / "orlib").is_dir() else base
    if missing := [name for name in PAPER_FILES if not (found / name).is_file()]:
        raise InputError(
            f"{found} lacks {missing[0]}. Run `augnet download`, or name a folder that holds "
            f"{PAPER_FILES[0]} to {PAPER_FILES[-1]} from {HOME}"
        )
    return found


def paper_problems(folder: PathLike | None, every: int = 1) -> list[Problem]:
    """Load the paper's 270 problems, or one in `every` of each file."""
    found = data_folder(folder)
    return [problem for name in PAPER_FILES for problem in load_all(found / name)[::every]]


def published_bounds(data: bytes) -> dict[str, float]:
    """Return the LP bounds in the text of `mkcbres.txt`, by problem name."""
    return {name.decode(): float(bound) for name, bound in _LP_LINE.findall(data)}


def download(
    folder: PathLike | None = None,
    url: str = HOME,
    timeout: float = 60,
    report: Callable[[str, bool], None] | None = None,
    check: Callable[[Path], object] = check_writable,
) -> Path:
    """Fetch the files that are missing or damaged, and return their folder.

    A file is kept only if it parses whole. `timeout` is the seconds that one file may take.
    `report` is called with each name, and whether the file had to be fetched. `check` may refuse
    a path that is to be written, before anything is fetched.
    """
    check_number("timeout", timeout, positive=True)
    if not re.match(r"(?i)https?://[^/\s\[]+|https?://\[[\da-f:]+\]", url):
        raise SettingsError(f'--url must be an address beginning with http or https, not "{url}".')
    target = make_folder(cache_folder() if folder is None else folder)
    paths = [target / name for name in FILES]
    needed = [path for path in paths if not path.is_file() or _fault(path.name, read_bytes(path))]
    for path in needed:
        check(path)
    for name, path in zip(FILES, paths, strict=True):
        if path in needed:
            address = f"{url.rstrip('/')}/{name}"
            try:
                data = download_bytes(address, timeout)
                fault = _fault(name, data)
            except OutputError as error:
                fault = str(error)
            if fault:
                raise OutputError(
                    f"Cannot fetch {address}: {fault}. Try again, give a mirror with --url, or "
                    f"save these by hand from {HOME} into {target}: {', '.join(FILES)}."
                )
            write_bytes(path, data)
        if report:
            report(name, path in needed)
    return target


def _fault(name: str, data: bytes) -> str | None:
    # A server need not say how long a reply is, and a last number that lost digits still parses.
    if not data[-1:].isspace():
        return "what came is not that file, or is cut short"
    try:
        found = published_bounds(data) if name == RESULTS_FILE else parse(data, name, ReadOptions())
    except AugnetError:
        return "what came is not that file, or is cut short"
    return None if len(found) == FILES[name] else f"it has {len(found)} of {FILES[name]} problems"
