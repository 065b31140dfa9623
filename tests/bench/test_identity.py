import os
import shutil
import subprocess
import sys
import threading

import numpy as np
import pytest
from support import ROOT

import augnet
from augnet import bench
from augnet.errors import AugnetWarning, SettingsError
from augnet.heuristics import KMW
from augnet.learning import Static

FIRST = augnet.example("first")
SOURCE = """
import abc, dataclasses, functools, re
from math import sqrt
import augnet, numpy as np

POWER = 1
WORDS = {"a", "b", "c"}, re.compile("x"), np.arange(2), np.random.default_rng(5)

@functools.cache
def size(needs):
    return sum(needs) + 10

class Base(abc.ABC):
    @property
    def scale(self):
        return 20

@dataclasses.dataclass
class Mine(Base):
    shift: float = 30

    def utility(self, item, signal, knapsack, extra=40):
        cost = size(tuple(knapsack.needs[item])) ** POWER + len(WORDS)
        return sqrt(signal) * self.scale / (cost + self.shift + extra)

class Node(augnet.ItemNode):
    def output(self):
        return super().output() * 50
"""
pytestmark = pytest.mark.filterwarnings("ignore:Your own heuristic")


class Power:
    def __init__(self, power):
        self.power = power

    def utility(self, item, signal, knapsack):
        return signal / sum(knapsack.needs[item]) ** self.power


def method_in(source):
    exec(source, scope := {})
    options = {"heuristic": scope["Mine"], "item_node": scope["Node"], "strategy": "none"}
    return bench.Method(options)


def test_objects_that_differ_get_rows_and_lines_of_their_own():
    methods = bench.grid(heuristic=[Power(0), Power(1), Power(3), Power(3)], strategy=["none"])
    rows = bench.run(bench.tasks_for([FIRST], methods))
    assert [row.method for row in rows] == [f"Power(power={p}) none" for p in (0, 1, 3)]
    assert [row.value for row in rows] == [
        augnet.solve(FIRST, heuristic=Power(p), strategy="none").value for p in (0, 1, 3)
    ]
    hidden = [np.array(1.0), np.array(2.0), [1], {1}, lambda: 1, lambda: 2]
    hidden += [threading.Lock(), threading.Lock()]
    assert len(bench.tasks_for([FIRST], bench.grid(heuristic=[*map(Power, hidden)]))) == 8
    methods = bench.grid(heuristic=[*map(Power, hidden[:2])], strategy=["none"])
    lines = bench.summarise(bench.run(bench.tasks_for([FIRST], methods)))
    assert len({line.method for line in lines}) == 2


def test_an_object_is_taken_as_it_was():
    changing, methods = Power(0), []
    for changing.power in (0, 3):
        methods.append(bench.Method({"heuristic": changing}))
    assert [method.options["heuristic"].power for method in methods] == [0, 3]


def test_every_edit_counts_but_comments_and_layout():
    edits = [("POWER = 1", "POWER = 2"), ("/ (cost", "* (cost"), ("rng(5)", "rng(6)")]
    edits += [(number, "7") for number in ("10", "20", "30", "40", "50")]
    sources = [SOURCE, *(SOURCE.replace(*edit) for edit in edits)]
    assert len({method_in(source).settings["code"] for source in sources}) == len(sources)
    assert method_in("# mine\n\nneeds = 1" + SOURCE).settings == method_in(SOURCE).settings


def test_another_process_finds_the_same_digest():
    script = f"exec({SOURCE!r}, s := {{}}); from augnet import bench;"
    script += "print(bench.Method(dict(heuristic=s['Mine'], item_node=s['Node'])).settings['code'])"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert printed.strip() == method_in(SOURCE).settings["code"]


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_after_an_edit_old_rows_are_kept_but_not_resumed(tmp_path, name):
    def rows_of(source, seeds=(0,)):
        methods = [bench.Method({"strategy": "none"}), method_in(source)]
        return bench.run(bench.tasks_for([FIRST], methods, seeds), tmp_path / name)

    before = rows_of(SOURCE)
    with pytest.warns(AugnetWarning, match="1 row from other versions of your code"):
        after = rows_of(SOURCE.replace("POWER = 1", "POWER = 9"))
    assert after[0] == before[0]
    assert after[1].value != before[1].value
    assert len({row.method for row in bench.load_rows(tmp_path / name)}) == 3
    with pytest.warns(AugnetWarning):
        assert rows_of(SOURCE) == before
    with pytest.raises(SettingsError, match="other settings or data"):
        rows_of(SOURCE, seeds=[1])


@pytest.mark.parametrize("suffix", ["csv", "jsonl"])
def test_released_rows_of_built_in_methods_resume(tmp_path, suffix):
    kept = shutil.copy(ROOT / "tests" / "bench" / f"version-1.{suffix}", tmp_path)
    rows = bench.load_rows(kept)
    methods = [bench.Method(), bench.Method({"time_limit": 5}, "highs")]
    assert bench.run(bench.tasks_for([FIRST], methods), kept) == rows


def test_built_in_objects_keep_their_released_key():
    method = bench.Method({"heuristic": KMW(), "strategy": Static(alpha=0.1)})
    assert bench.tasks_for([FIRST], [method])[0].key == "0b7f79a197896a34"
