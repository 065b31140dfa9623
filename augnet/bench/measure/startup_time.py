"""Measure how long a newcomer waits: whole commands, with no compiled kernel in the cache."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from augnet.bench.measure.timing import seconds
from augnet.bench.text_table import Table

_IMPORTS = "import numpy, scipy.optimize, networkx"
_COMMANDS = {  # and how often each is timed
    "solve first": 7,
    "trace first --best": 3,
    "plot first -o first.png": 2,
    "demo": 1,
    "solve first --engine fast": 1,
}


def first(folder: Path) -> Table:
    """Time each command beside the imports that augnet cannot do without."""

    def timed(*words: str) -> float:
        with tempfile.TemporaryDirectory() as empty:
            cold = os.environ | {"NUMBA_CACHE_DIR": empty}
            run = partial(subprocess.run, check=True, capture_output=True, cwd=folder, env=cold)
            return seconds(partial(run, [sys.executable, *words]), repeats=1)

    imports, found = [], {}
    for command, repeats in _COMMANDS.items():
        times = []
        for _ in range(repeats):
            imports.append(timed("-c", _IMPORTS))
            times.append(timed("-m", "augnet", *command.split()))
        found[f"`augnet {command}`"] = min(times)
    rows = [
        [name, f"{taken:.2f}", f"{taken / min(imports):.1f}×"]
        for name, taken in ({f"`{_IMPORTS}`": min(imports)} | found).items()
    ]
    return Table("The first answer, with no cached kernels", ["", "seconds", "ratio"], rows)
