"""The packings in docs/found.csv are what docs/extension.md says they are."""

import csv

from support import ROOT, fits, total

import augnet


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_each_packing_fits_and_exceeds_the_compiled_best_value(shared_data):
    best = {
        (r["file"], r["index"]): r["best_known"] for r in rows_of(shared_data / "best-known.csv")
    }
    page = (ROOT / "docs" / "extension.md").read_text(encoding="utf-8")
    found = rows_of(ROOT / "docs" / "found.csv")
    assert len(found) == 3
    for row in found:
        problem = augnet.load(shared_data / "orlib" / row["file"], index=int(row["index"]))
        x, value, compiled = list(map(int, row["x"])), int(row["value"]), int(row["compiled_best"])
        assert (problem.m, problem.n) == (30, 500) and fits(problem, x)
        assert total(problem.values, x) == value > compiled == int(best[row["file"], row["index"]])
        assert f"| {row['index']} | {value:,} | {compiled:,} |" in page
