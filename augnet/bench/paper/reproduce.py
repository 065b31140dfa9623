"""Run the paper's experiments, and set our figures beside its Tables 1–3."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from augnet.base.atomic_files import PathLike, make_folder, write_text
from augnet.bench import orlibrary
from augnet.bench.paper import quoted_tables
from augnet.bench.rows import Row
from augnet.bench.runner import run
from augnet.bench.summary import grouped
from augnet.bench.tasks import grid, tasks_for
from augnet.bench.text_table import Table
from augnet.errors import InputError
from augnet.io import csv_format, read_bytes

QUICK_EVERY = 10  # problems 0, 10 and 20 of each file: one of each tightness
ROW_NAMES = [f"{m}×{n}" for m, n in quoted_tables.SIZES] + ["average"]
_NAMES = {"kmw": "KMW", "st": "ST", "both": "both"}
_KEY = "Each cell is the average gap in percent: ours / the paper's, quoted (difference)."


@dataclass(frozen=True)
class Reproduction:
    """Our average gaps. `gaps` has the keys and the layout of `quoted_tables.GAPS`."""

    gaps: dict[tuple[str, str], list[float]]
    problems: int
    seed: int
    bound_error: float | None  # the largest relative difference from the bounds in mkcbres.txt

    @property
    def preamble(self) -> str:
        """A few sentences on what was run."""
        text = f"{self.problems} of the paper's 270 problems, seed {self.seed}, reading `tables`."
        if self.problems < 270:
            text += " The paper's figures are over all 270, so the differences say little."
        if self.bound_error is None:
            return f"{text} No {orlibrary.RESULTS_FILE} was found to check the LP bounds against."
        return (
            f"{text} The LP bounds differ from {orlibrary.RESULTS_FILE} by at most "
            f"{self.bound_error:.1e}, relative."
        )

    def tables(self) -> list[Table]:
        """Return Tables 1, 2 and 3, with our figures beside the paper's."""
        first: dict[str, list[str]] = {}
        for heuristic in ("kmw", "st"):
            name = _NAMES[heuristic]
            first[f"{name} alone"] = self._beside(heuristic, "none")
            first[f"AugNN {name}"] = self._beside(heuristic, "dynamic")
            first[f"{name} gain %"] = _cells(
                self._gains(heuristic), quoted_tables.IMPROVEMENTS[heuristic], 0
            )
        second = {
            f"{name} {strategy}": self._beside(heuristic, strategy)
            for heuristic, name in _NAMES.items()
            for strategy in ("static", "dynamic")
        }
        third = {"AugNN (both, dynamic)": self._beside("both", "dynamic")} | {
            f"{name} (quoted)": ["–" if gap is None else f"{gap:.2f}" for gap in gaps]
            for name, gaps in quoted_tables.OTHER_METHODS.items()
        }
        return [
            _table("Table 1: each base heuristic, alone and with dynamic learning", first, _KEY),
            _table("Table 2: static and dynamic learning", second, _KEY),
            _table(
                "Table 3: AugNN and other methods",
                third,
                f"{_KEY} The other methods were not run: their columns are quoted from the paper.",
            ),
        ]

    def save(self, folder: Path) -> list[Path]:
        """Write the tables as Markdown and CSV, and the plot."""
        from augnet.bench import plots

        paths = [folder / name for name in ("tables.md", "tables.csv", "tables.png")]
        sections = [table.markdown() for table in self.tables()]
        write_text(paths[0], "\n".join(["# The paper's tables\n", self.preamble + "\n", *sections]))
        write_text(paths[1], csv_format.as_text(self._csv_rows(), ","))
        plots.save_reproduction(self.gaps, ROW_NAMES, paths[2])
        return paths

    def _beside(self, heuristic: str, strategy: str) -> list[str]:
        return _cells(self.gaps[heuristic, strategy], quoted_tables.GAPS[heuristic, strategy], 2)

    def _gains(self, heuristic: str) -> list[float]:
        pairs = zip(self.gaps[heuristic, "none"], self.gaps[heuristic, "dynamic"], strict=True)
        gains = [100 * (1 - learned / alone) if alone else 0.0 for alone, learned in pairs][:-1]
        return [*gains, fmean(gains)]

    def _csv_rows(self) -> list[Sequence[str | float]]:
        rows: list[Sequence[str | float]] = [["method", "size", "ours", "quoted", "difference"]]
        sizes = [name.replace("×", "x") for name in ROW_NAMES]
        for key, gaps in self.gaps.items():
            for size, ours, quoted in zip(sizes, gaps, quoted_tables.GAPS[key], strict=True):
                rows.append([" ".join(key), size, round(ours, 4), quoted, round(ours - quoted, 4)])
        for method, others in quoted_tables.OTHER_METHODS.items():
            rows += [
                [method, size, "", gap or "", ""] for size, gap in zip(sizes, others, strict=True)
            ]
        return rows


def reproduce(
    data: PathLike | None,
    folder: PathLike,
    *,
    quick: bool = False,
    seed: int = 0,
    jobs: int = 1,
    progress: Callable[[float], None] | None = None,
) -> Reproduction:
    """Run both heuristics alone, static and dynamic, at the paper's parameters and budget.

    Rows are kept in `folder` as they finish, so an interrupted run resumes.
    """
    problems = orlibrary.paper_problems(data, QUICK_EVERY if quick else 1)
    if {(problem.m, problem.n) for problem in problems} != set(quoted_tables.SIZES):
        raise InputError(
            f"The files in {orlibrary.data_folder(data)} are not the paper's problems."
        )
    methods = grid(heuristic=["kmw", "st"], strategy=["none", "static", "dynamic"])
    output = make_folder(folder) / f"{'rows-quick' if quick else 'rows'}-seed{seed}.csv"
    rows = run(tasks_for(problems, methods, [seed]), output, jobs=jobs, progress=progress)
    gaps = {key: _gaps_by_size(rows, *key) for key in quoted_tables.GAPS}

    results = orlibrary.data_folder(data) / orlibrary.RESULTS_FILE
    bounds = orlibrary.published_bounds(read_bytes(results)) if results.is_file() else {}
    errors = [abs(row.upper_bound / bounds[row.name] - 1) for row in rows if row.name in bounds]
    return Reproduction(gaps, len(problems), seed, max(errors, default=None))


def _gaps_by_size(rows: list[Row], heuristic: str, strategy: str) -> list[float]:
    """Return the average gap of each size and of all. "both" takes the better heuristic."""
    wanted = [
        row
        for row in rows
        if row.settings["strategy"] == strategy and heuristic in ("both", row.settings["heuristic"])
    ]
    by_problem = grouped(wanted, lambda row: (row.m, row.n, row.name))
    gaps = [
        fmean(
            min(row.gap_percent for row in runs)
            for key, runs in by_problem.items()
            if key[:2] == size
        )
        for size in quoted_tables.SIZES
    ]
    return [*gaps, fmean(gaps)]


def _cells(ours: Sequence[float], quoted: Sequence[float], digits: int) -> list[str]:
    return [
        f"{a:.{digits}f} / {b:.{digits}f} ({round(a, digits) - round(b, digits):+.{digits}f})"
        for a, b in zip(ours, quoted, strict=True)
    ]


def _table(title: str, columns: dict[str, list[str]], note: str) -> Table:
    rows = [list(cells) for cells in zip(ROW_NAMES, *columns.values(), strict=True)]
    return Table(title, ["m × n", *columns], rows, note)
