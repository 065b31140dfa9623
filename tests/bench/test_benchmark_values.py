"""Against figures made elsewhere: the base heuristics' values, the LP bounds, known optima."""

import csv
import json

import pytest
from support import run

import augnet
from augnet import io
from augnet.bench import orlibrary
from augnet.bound import lp_bound

SLOW_FILES = [pytest.param("network", n, marks=pytest.mark.slow) for n in range(2, 10)]


@pytest.mark.parametrize("reading", ["tables", "printed"])
@pytest.mark.parametrize("heuristic", ["kmw", "st"])
@pytest.mark.parametrize(
    ("engine", "number"),
    [
        ("network", 1),
        *SLOW_FILES,
        *[("fast", n) for n in (1, 7)],
        *[pytest.param("fast", n, marks=pytest.mark.slow) for n in (2, 3, 4, 5, 6, 8, 9)],
    ],
)
def test_base_heuristics(shared_data, engine, number, heuristic, reading):
    column = heuristic + "_printed" * (reading == "printed")
    rows = csv.DictReader((shared_data / "greedy-values.csv").read_text().splitlines())
    expected = [(row["name"], int(row[column])) for row in rows][30 * number - 30 : 30 * number]
    options = [
        "--engine",
        engine,
        "--strategy",
        "none",
        "--heuristic",
        heuristic,
        "--reading",
        reading,
    ]
    printed = run("solve", shared_data / "orlib" / f"mknapcb{number}.txt", *options, "--json").out
    assert [(r["name"], r["value"]) for r in map(json.loads, printed.splitlines())] == expected


@pytest.mark.parametrize("every", [10, pytest.param(1, marks=pytest.mark.slow)])
def test_lp_bounds(shared_data, every):
    published = orlibrary.published_bounds((shared_data / "orlib" / "mkcbres.txt").read_bytes())
    ours = {p.name: lp_bound(p).value for p in orlibrary.paper_problems(shared_data, every)}
    assert len(ours) == 270 // every
    assert ours == pytest.approx({name: published[name] for name in ours}, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "count"), [("mknap1.txt", 7), pytest.param("mknap2.txt", 48, marks=pytest.mark.slow)]
)
def test_evolve_finds_every_known_optimum(shared_data, name, count):
    entries = io.parse((shared_data / "orlib" / name).read_bytes(), name, io.ReadOptions())
    found = [
        augnet.solve(e.problem, strategy="evolve", epochs=400_000, restarts=0) for e in entries
    ]
    assert len(entries) == count
    assert [result.value for result in found] == [entry.stated_optimum for entry in entries]
