"""A seed gives the sheets and teaching problems that it gave in release 595aaea.

Sheets may have been handed out, so `released-sheets.json` is never remade. That release wrote it,
with `sheets_of` and `shown_by` below.
"""

import csv
import json
import re
from pathlib import Path

import pytest
from support import run

pytestmark = pytest.mark.usefixtures("blank_players")
RELEASED = json.loads(Path(__file__).with_name("released-sheets.json").read_text(encoding="utf-8"))
SLOW = re.compile(r"--students \d\d|--count 8")


def cases(command):
    return [
        pytest.param(arguments, marks=[pytest.mark.slow] if SLOW.search(arguments) else [])
        for arguments in RELEASED[command]
    ]


def sheets_of(arguments, folder):
    """For each sheet one line: the problem, and all else that the sheet gives."""
    (folder / "names.csv").write_text("name,id\nAnn Lee,1001\n李雷,1002\n", encoding="utf-8")
    words = [folder / word if word == "names.csv" else word for word in arguments.split()]
    # The seed was 0 unless the arguments give another.
    assert run("worksheet", "--seed", 0, *words, "-o", folder / "class").code == 0
    with (folder / "class" / "key.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    lines = []
    for row in rows:
        problem, page = (
            (folder / "class" / row[x]).read_text("utf-8") for x in ("problem", "sheet")
        )
        bound = re.search(r"UB = ([\d.]*\d)", page)[1]
        digits = re.search(r"(\d) significant", page)[1]
        scaled = re.search(r"scaled value \(c̃\)</th>(.*?)</tr>", page)[1]
        given = [row["alpha"], row["random_numbers"], bound, digits, *re.findall(r"[\d.]+", scaled)]
        lines.append(" ".join([row["sheet"], *problem.split(), *given]))
    return lines


def shown_by(arguments):
    """The problems, and the options under which each shows its phenomenon."""
    code, out, err = run("generate", *arguments.split(), "--format", "json")
    assert code == 0
    return [json.dumps(json.loads(out)), *re.findall(r"augnet trace - (.*)", err)]


@pytest.mark.parametrize("arguments", cases("worksheet"))
def test_sheets(arguments, tmp_path):
    assert sheets_of(arguments, tmp_path) == RELEASED["worksheet"][arguments]


@pytest.mark.parametrize("arguments", cases("generate"))
def test_teaching_problems(arguments):
    assert shown_by(arguments) == RELEASED["generate"][arguments]
