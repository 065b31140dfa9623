"""Time the search level: `python -m augnet.bench.measure.search_page [DATA_DIR]`.

It runs `augnet play --level search` and `augnet solve` in turn, as whole commands, on the paper's
first problems of 5×100 and of 30×500.
"""

import subprocess
import sys
import tempfile
from collections.abc import Sequence
from functools import partial
from itertools import product
from pathlib import Path

import augnet
from augnet.bench import orlibrary
from augnet.bench.measure.timing import seconds
from augnet.bench.text_table import Table
from augnet.errors import AugnetError

_PER_FILE = 30  # problems, so that taking every thirtieth gives each size's first
_REPEATS = 3


def search_page(data: str | None = None) -> Table:
    """Return the best times of both commands, their ratio, and the size of the page."""
    smallest, *_, largest = orlibrary.paper_problems(data, _PER_FILE)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        source, page = Path(folder, "problem.json"), Path(folder, "page.html")
        for problem, strategy in product((smallest, largest), ("static", "dynamic")):
            augnet.save(problem, source)
            solve = ["solve", source, "--strategy", strategy]
            play = ["play", *solve[1:], "--level", "search", "-o", page]
            pairs = [(_timed(solve), _timed(play)) for _ in range(_REPEATS)]
            solving, playing = map(min, zip(*pairs, strict=True))
            figures = f"{solving:.2f}", f"{playing:.2f}", f"{playing / solving:.1f}×"
            size = f"{page.stat().st_size / 1e6:.1f}"
            rows.append([f"{problem.m}×{problem.n}, {strategy}", *figures, size])
    headings = ["", "`solve`, s", "`play`, s", "ratio", "page, MB"]
    return Table("The search level", headings, rows, f"The best of {_REPEATS} runs of each.")


def _timed(words: Sequence[object]) -> float:
    command = [sys.executable, "-m", "augnet", *map(str, words)]
    return seconds(partial(subprocess.run, command, check=True, capture_output=True), repeats=1)


if __name__ == "__main__":
    try:
        print(search_page(*sys.argv[1:2]).markdown())
    except AugnetError as error:
        sys.exit(str(error))
