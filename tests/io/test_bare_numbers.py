"""Layouts of bare numbers that hold equally many, and those that are refused."""

import pytest

import augnet
from augnet.errors import InputError
from augnet.io import Caution, ReadOptions, parse

LARGE = augnet.generate(100, 10, seed=1).to_dict()
VALUES, NEEDS, LIMITS = LARGE["values"], LARGE["requirements"], LARGE["capacities"]
ITEMS = list(zip(VALUES, *NEEDS, strict=True))
SQUARE = "3 3\n9 8 7\n1 2 3\n3 2 1\n2 2 2\n4 4 4\n"


def text(*lines, wrap=1000):
    parts = (line[i : i + wrap] for line in lines for i in range(0, len(line), wrap))
    return "\n".join(" ".join(map(str, part)) for part in parts)


def read(content, name="file", **options):
    return parse(content.encode(), name, ReadOptions(**options))


def numbers(entry):
    data = entry.problem.to_dict()
    return data["values"], data["requirements"], data["capacities"]


@pytest.mark.parametrize(
    ("format", "content"),
    [
        ("items", text([100, 10, 0], LIMITS, *ITEMS)),
        ("items", text([1], [100, 10, 0], LIMITS, *ITEMS)),
        ("gk", text(["SET01.dat"], [100, 10], *ITEMS, LIMITS)),
        ("gk", text([100, 10], *(part for item in ITEMS for part in (item[:1], item[1:])), LIMITS)),
        ("nm", text([100, 10], VALUES, *NEEDS, LIMITS, wrap=7)),
        ("nm", text([100, 10], VALUES, *NEEDS, LIMITS, wrap=10)),
        ("sac94", text([10, 100], VALUES, LIMITS, *NEEDS, [0], wrap=10)),
        ("orlib", text([100, 10, 0], VALUES, *NEEDS, LIMITS, wrap=10)),
        ("orlib", text([100, 10, 0, *VALUES, *sum(NEEDS, []), *LIMITS], wrap=11)),  # noqa: RUF017
    ],
    ids=lambda given: given[:10],
)
def test_a_benchmark_problem_in_each_layout(format, content):
    (entry,) = read(content)
    assert (entry.format, numbers(entry)) == (format, (VALUES, NEEDS, LIMITS))
    assert entry.notes[0].startswith(f"Read as {format}: ")


@pytest.mark.parametrize(
    "content",
    [
        "3 10\n5 4\n6 7\n2 1\n",
        "10 3\n5 4\n6 7\n2 1\n",
        "3\n10\n\n5 4\n6 7\n2 1\n",
        "3,10\n5,4\n6,7\n2,1\n",
        "3;10\n5,0;4\n6;7,0\n2;1\n",
        "3 10\n5 4\n6 7\n2 1\n0 1 1\n",
        "3\n5 4\n6 7\n2 1\n10\n",
        "3\n0 5 4\n1 6 7\n2 2 1\n10\n",
        "4 10\n5 4\n6 7\n2 1\n-3 1\n",
    ],
)
def test_one_resource(content):
    assert numbers(read(content)[0]) == ([5, 6, 2], [[4, 7, 1]], [10])


def test_a_set_of_pisingers():
    one = "{}\nn 2\nc 10\nz 6\ntime 0.00\n1,5,4,0\n2,6,7,1\n-----\n\n"
    entries = read(one.format("first_1") + one.format("first_2"))
    assert [(e.problem.name, e.stated_optimum) for e in entries] == [("first_1", 6), ("first_2", 6)]
    with pytest.raises(InputError, match="line 2: short should have 3 items, and 2 lines follow"):
        read(one.format("short").replace("n 2", "n 3"))


def test_a_tie_names_the_candidates_and_each_option_settles_it():
    with pytest.raises(InputError, match=r'--format sac94 \("m n".*--format nm \("n m"'):
        read(SQUARE)
    assert read(SQUARE, format="nm")[0].problem.capacities.tolist() == [4, 4, 4]
    assert read(SQUARE, format="sac94")[0].problem.capacities.tolist() == [1, 2, 3]


def test_a_possible_optimum_settles_a_tie():
    assert read(SQUARE + "17\n")[0].format == "nm"


def test_an_impossible_optimum_is_pointed_out():
    (entry,) = read("3 1 99\n5 6 2\n4 7 1\n10\n")
    assert isinstance(entry.notes[-1], Caution)
    assert "an optimum of 99, which these numbers cannot have" in entry.notes[-1]


@pytest.mark.parametrize(
    "content",
    [
        text([10, 100, 0], VALUES, *NEEDS, LIMITS),
        text([100, 10, 0], VALUES, LIMITS, *NEEDS),
        text([100, 10, 0], VALUES, *zip(*NEEDS, strict=True), LIMITS),
        text([100, 10], LIMITS, VALUES, *NEEDS),
        text([100, 10, *VALUES, *sum(NEEDS, []), *LIMITS]),  # noqa: RUF017
    ],
    ids=["m n optimum", "capacities second", "by item", "capacities first", "one line"],
)
def test_what_the_lines_do_not_single_out_is_refused(content):
    with pytest.raises(InputError, match="--format"):
        read(content)


@pytest.mark.parametrize(
    ("suffix", "kind", "content"),
    [
        (".lp", "LP format", "Maximize\n obj: 5 x + 4 y\nSubject To\n c: 2 x + 3 y <= 4\nEnd\n"),
        (".lp", "LP format", "max: 5x + 4y;\nc: 2x + 3y <= 4;\nbin x, y;\n"),
        (".mps", "MPS format", "NAME K\nROWS\n N profit\n L c\nCOLUMNS\n x profit 5 c 2\nENDATA\n"),
        (".dzn", "MiniZinc", "n = 2;\nprofit = [5, 4];\nsize = [2, 3];\n"),
    ],
)
def test_a_model_is_refused_by_name(suffix, kind, content):
    for name in (f"model{suffix}", "standard input"):
        with pytest.raises(InputError, match=rf"{kind}.*\(\{suffix}\), which augnet does not read"):
            read(content, name)
    assert read("value,kg\n5,2\nlimit,3\n", f"table{suffix}")[0].problem.n == 1
