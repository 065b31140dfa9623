"""Layouts of bare numbers that hold equally many, and those that are refused."""

import itertools
import random

import pytest

import augnet
from augnet.errors import InputError
from augnet.io import Caution, ReadError, ReadOptions, parse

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
        ("nm-by-item", text([100, 10, 0], VALUES, *zip(*NEEDS, strict=True), LIMITS)),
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
    with pytest.raises(InputError, match="the problem ends 4 numbers early, in the items of short"):
        read(one.format("short").replace("n 2", "n 3"))
    for whole, damaged in [
        ("z 6", "z"),
        ("c 10", "c 10\nd 1"),
        ("2,6,7", "4,6,7"),
        ("0\n2,", "0,2\n"),
    ]:
        with pytest.raises(InputError, match="short"):
            read(one.format("short").replace(whole, damaged))


def test_a_tie_offers_each_candidate_and_each_option_settles_it():
    with pytest.raises(ReadError) as caught:
        read(SQUARE)
    layouts = [remedy.value for remedy in caught.value.remedies if remedy.value]
    found = [read(SQUARE, layout=layout)[0].problem.capacities.tolist() for layout in layouts]
    assert found == [[1, 2, 3], [4, 4, 4]]
    assert read(SQUARE, format="nm")[0].problem.capacities.tolist() == [4, 4, 4]
    assert read(SQUARE, format="sac94")[0].problem.capacities.tolist() == [1, 2, 3]


def test_a_possible_optimum_settles_a_tie():
    assert read(SQUARE + "17\n")[0].format == "nm"


def test_the_true_optimum_settles_a_tie_between_two_that_are_possible():
    lines = "2 2\n20 1\n6 9\n2 1\n6 3\n"  # both items fit together only if 6 9 are capacities
    assert [read(lines + optimum)[0].format for optimum in ("20", "21")] == ["nm", "sac94"]


@pytest.mark.parametrize(
    "content",
    [
        "2 2\n32 68\n417 467\n5 4\n707 5\n0\n",
        "3 2\n9 8 7\n1 2 3\n3 2 1\n4 4\n",
        "5 3\n250 75 50\n141 187 121 83 265\n75 90 60 30 100\n25 35 15 20 25\n20 0 15 10 20\n",
        "# weight value\n3 10\n4 5\n7 6\n1 2\n",
    ],
    ids=["square", "rows as long as items", "capacities first", "weights first"],
)
def test_a_near_tie_is_not_guessed(content):
    with pytest.raises(InputError, match="--layout"):
        read(content)


@pytest.mark.parametrize("format", ["orlib", "sac94"])
def test_every_tiny_file_of_the_first_release_opens(format):
    rng = random.Random(0)
    for n, m, top in itertools.product(range(1, 5), range(1, 5), [1, 2, 9, 999]):
        values, *needs = ([rng.randint(0, top) for _ in range(n)] for _ in range(m + 1))
        limits = [rng.randint(0, top) for _ in needs]
        if format == "orlib":
            content = text([1], [n, m, 0], values, *needs, limits) + "\n"
        else:
            content = text([m, n], values, limits, *needs) + "\n\n0\n"
        assert numbers(read(content)[0]) == (values, needs, limits)


@pytest.mark.parametrize(
    "content",
    [
        "3 2 0\n9 5 6\n6 3 5\n2 4 1\n10 5\n",
        "3 2 11\n9 5 6\n6 3 5\n2 4 1\n10 5\n",
        "1\n3 2 0\n9 5\n6\n6 3\n5\n2 4\n1\n10 5\n",
        "2 3\n9 5 6\n10 5\n6 3 5\n2 4 1\n0\n",
        "3 2 0 9 5 6 6 3 5 2 4 1 10 5",
        "2 3 9 5 6 10 5 6 3 5 2 4 1 11",
    ],
)
def test_or_librarys_layouts_typed_by_hand(content):
    assert numbers(read(content)[0]) == ([9, 5, 6], [[6, 3, 5], [2, 4, 1]], [10, 5])


def test_an_impossible_optimum_is_pointed_out():
    (entry,) = read("3 1 99\n5 6 2\n4 7 1\n10\n")
    assert isinstance(entry.notes[-1], Caution)
    assert "an optimum of 99, which these numbers cannot have" in entry.notes[-1]


@pytest.mark.parametrize(
    "content",
    [
        text([10, 100, 0], VALUES, *NEEDS, LIMITS),
        text([100, 10, 0], VALUES, LIMITS, *NEEDS),
        text([100, 10], LIMITS, VALUES, *NEEDS),
        text([100, 10, *VALUES, *sum(NEEDS, []), *LIMITS]),  # noqa: RUF017
    ],
    ids=["m n optimum", "capacities second", "capacities first", "one line"],
)
def test_what_the_lines_do_not_single_out_is_refused(content):
    with pytest.raises(InputError, match="--layout"):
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
