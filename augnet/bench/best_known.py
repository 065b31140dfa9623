"""Read best known values, and compare finished rows with them. No search sees these values."""

import math
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path, PureWindowsPath

from augnet.base.atomic_files import PathLike
from augnet.base.number_format import counted
from augnet.bench.rows import Row
from augnet.bench.tasks import problem_digest, task_key
from augnet.errors import AugnetWarning, InputError
from augnet.io import load_all, read_bytes
from augnet.io.csv_format import separator_of, split_rows
from augnet.io.decoding import decode
from augnet.problem import Problem


def load_best_known(path: PathLike, files: Iterable[PathLike] | PathLike) -> dict[Problem, float]:
    """Read the best known values of the problems in some files.

    Parameters
    ----------
    path : path
        A CSV with the columns `file`, `index` (from 0) and `best_known`. Columns `m` and `n` are
        checked if it has them.
    files : path or iterable of paths
        The files of problems. They are matched by name, whatever their folder.

    Returns
    -------
    dict of Problem to float
        The values, for `summarise`. A problem without one is left out, with a warning.

    Raises
    ------
    InputError
        If the CSV is malformed, contradicts the files, or has no value for any of them.
    """
    paths = files if isinstance(files, Iterable) and not isinstance(files, str) else [files]
    return match_best_known(path, {str(file): load_all(file) for file in paths})


def match_best_known(
    path: PathLike, files: Mapping[str, Sequence[Problem]]
) -> dict[Problem, float]:
    """Do what `load_best_known` does, for files that have already been read."""
    known: dict[Problem, float] = {}
    for place, cells in _lines(path):
        index, value = _number(cells, "index", place), _number(cells, "best_known", place)
        named = _named(cells["file"], files)
        if len(named) > 1:
            raise InputError(f"{place} could mean {' or '.join(named)}. Rename one of the two.")
        for file in named:
            if index not in range(len(files[file])):
                count = counted(len(files[file]), "problem")
                raise InputError(f"{place}: {file} has {count}, so no index {index:g} (from 0).")
            problem = files[file][int(index)]
            for column, size in (("m", problem.m), ("n", problem.n)):
                if cells.get(column) and _number(cells, column, place) != size:
                    raise InputError(f"{place} has {column} = {cells[column]}; {file} has {size}.")
            if known.setdefault(problem, value) != value:
                raise InputError(f"{place} gives a second value for the same problem. Keep one.")
    if not known:
        raise InputError(f"{path} has no value for {', '.join(files)}. Check its file column.")
    for file, problems in files.items():
        if missing := sum(problem not in known for problem in problems):
            notice = f"{path} has no value for {counted(missing, 'problem')} of {file}."
            warnings.warn(notice, AugnetWarning, stacklevel=3)
    return known


def shortfalls(rows: Iterable[Row], best_known: Mapping[Problem, float]) -> dict[str, float]:
    """Return by each row's key how many percent it is below the best known value, if any."""
    # Problems of different files may share a name. Only a row's key says which one it solved.
    namesakes = defaultdict(list)
    for problem, value in best_known.items():
        namesakes[*problem.name.split()].append((problem_digest(problem), value))
    return {
        row.key: 100 * (value - row.value) / (value or row.value or 1)
        for row in rows
        for numbers, value in namesakes[*row.name.split()]
        if task_key(numbers, row.settings, row.seed) == row.key
    }


def _lines(path: PathLike) -> Iterator[tuple[str, dict[str, str]]]:
    text, _ = decode(read_bytes(path), str(path))
    rows = split_rows(text, separator_of(text), str(path))
    _, headings = next(rows, (0, []))
    columns = ["_".join(str(cell).lower().replace("-", " ").split()) for cell in headings]
    if not {"file", "index", "best_known"} <= set(columns):
        raise InputError(f"{path} needs a first line with the columns file, index, best_known.")
    for line, cells in rows:
        place = f"{path}, line {line}"
        if len(cells) != len(columns):
            raise InputError(f"{place} has {len(cells)} cells under {len(columns)} columns.")
        yield place, dict(zip(columns, map(str, cells), strict=True))


def _number(cells: Mapping[str, str], column: str, place: str) -> float:
    try:
        number = float(cells[column])
    except ValueError:
        number = math.nan
    if not 0 <= number < math.inf:
        raise InputError(f'{place}: {column} must be a plain number, not "{cells[column]:.40}".')
    return number


def _named(name: str, files: Iterable[str]) -> list[str]:
    wanted = PureWindowsPath(name).name.lower()  # takes either kind of slash
    return [file for file in files if wanted in (Path(file).name.lower(), Path(file).stem.lower())]
