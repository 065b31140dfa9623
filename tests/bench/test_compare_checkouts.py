"""The table that sets this checkout beside another. Nothing here is timed."""

from contextlib import contextmanager
from itertools import count

import pytest
from support import ROOT

from augnet.bench.speed import compare_checkouts
from augnet.errors import InputError


def test_the_ratio_holds_while_the_host_changes_speed(monkeypatch, tmp_path):
    (tmp_path / "augnet").mkdir()
    (tmp_path / "augnet" / "__init__.py").touch()
    calls = count()

    @contextmanager
    def timer(checkout):
        work = 1 if checkout == tmp_path.resolve() else 2
        # The host's speed changes every seventh call, so at times within a pair.
        yield lambda case: work * (1, 3, 0.5)[next(calls) // 7 % 3]

    monkeypatch.setattr(compare_checkouts, "_timer", timer)
    assert {row[-1] for row in compare_checkouts.against(tmp_path)} == {"2.00"}


def test_a_checkout_that_fails_is_named(tmp_path):
    (tmp_path / "augnet").mkdir()
    (tmp_path / "augnet" / "__init__.py").write_text("raise SystemExit(1)")
    with pytest.raises(InputError, match=f"{tmp_path.name} failed"):
        compare_checkouts.against(tmp_path)


@pytest.mark.slow
def test_every_case_runs(monkeypatch):
    monkeypatch.setattr(compare_checkouts, "PAIRS", 1)
    assert [row[0] for row in compare_checkouts.against(ROOT)] == list(compare_checkouts._cases())
