"""Bare numbers: the layout that a file shows, those that it leaves open or contradicts."""

import itertools
import random

import pytest
from support import INPUTS, run

import augnet
from augnet.errors import InputError, SettingsError
from augnet.io import Caution, ReadError, ReadOptions, parse

LARGE = augnet.generate(100, 10, seed=1).to_dict()
VALUES, NEEDS, LIMITS = LARGE["values"], LARGE["requirements"], LARGE["capacities"]
ITEMS = list(zip(VALUES, *NEEDS, strict=True))
BEST = augnet.solve(augnet.Problem(**LARGE), strategy="none", engine="network").value
SQUARE = "3 3\n9 8 7\n1 2 3\n3 2 1\n2 2 2\n4 4 4\n"


def text(*lines, wrap=1000):
    parts = (line[i : i + wrap] for line in lines for i in range(0, len(line), wrap))
    return "\n".join(" ".join(map(str, part)) for part in parts)


def read(content, name="file", **options):
    return parse(content.encode(), name, ReadOptions(**options))


def refusal(content, **options):
    with pytest.raises(ReadError) as caught:
        read(content, **options)
    return caught.value


def offered(error):
    return [(remedy.option, remedy.value) for remedy in error.remedies]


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
        ("gk", text(["MK_GK01.dat"], [100], [10], *ITEMS, LIMITS, wrap=1)),
        ("nm-by-item", text([100, 10, 0], VALUES, *zip(*NEEDS, strict=True), LIMITS)),
        ("sac94", text([10, 100], VALUES, LIMITS, *NEEDS, [BEST], wrap=10)),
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
        "3\n5 4\n6 7\n2 1\n10\n",
        "3\n0 5 4\n1 6 7\n2 2 1\n10\n",
    ],
)
def test_pairs_show_the_first_item_both_ways_and_ask(content):
    error = refusal(content)
    assert offered(error)[0] == ("format", "pairs")
    assert "and needs 4 of 10" in error.remedies[0].purpose
    assert "worth 4 and needs 5" in error.remedies[1].purpose
    assert numbers(read(content, format="pairs")[0]) == ([5, 6, 2], [[4, 7, 1]], [10])
    swapped = read(content, layout=error.remedies[1].value)
    assert numbers(swapped[0]) == ([4, 7, 1], [[5, 6, 2]], [10])


@pytest.mark.parametrize("order", [1, -1], ids=["value first", "weight first"])
@pytest.mark.parametrize(
    "form",
    [
        "# {heading}\n3 10\n{pairs}",
        "3 10\n{heading}\n{pairs}",
        "3 10 11\n{pairs}",
        "3 10\n{pairs}\n11",
        "3 10\n{pairs}\n0 1 1",
        "3 10\n{pairs}\n11\n0 1 1",
        "4 10\n{pairs}\n{loss}",
    ],
)
def test_pairs_that_the_file_settles(form, order):
    content = form.format(
        heading=" ".join(["Profit", "Weight"][::order]),
        pairs=text(*(pair[::order] for pair in [[5, 4], [9, 7], [2, 1]])),
        loss=text([-3, 1][::order]),
    )
    assert numbers(read(content)[0]) == ([5, 9, 2], [[4, 7, 1]], [10])
    if order < 0:
        refusal(content, format="pairs")


def test_pairs_under_key_lines_ask_unless_their_optimum_holds():
    assert offered(refusal("n 2\nc 10\n5 4\n6 7\n"))[0] == ("format", "pisinger")
    assert offered(refusal("n 2\nc 10\nz 7\n5 4\n6 7\n"))[0] == ("format", "pisinger")
    assert numbers(read("n 2\nc 10\nz 6\n5 4\n6 7\n")[0]) == ([5, 6], [[4, 7]], [10])


@pytest.mark.parametrize("mark", ",;\t")
def test_a_header_over_pairs_makes_a_table(mark):
    content = "weight value\n2 9\n4 5\n7 6\n".replace(" ", mark)
    assert numbers(read(content, capacities={"weight": 8})[0]) == ([9, 5, 6], [[2, 4, 7]], [8])


def test_a_title_that_only_mentions_values_and_weights_settles_nothing():
    refusal("# maximise value, weight at most 10\n3 10\n4 5\n7 6\n1 2\n")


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
    assert offered(refusal(SQUARE)) == [("format", "sac94"), ("format", "nm"), ("layout", None)]
    assert read(SQUARE, format="nm")[0].problem.capacities.tolist() == [4, 4, 4]
    assert read(SQUARE, format="sac94")[0].problem.capacities.tolist() == [1, 2, 3]


def test_a_possible_optimum_settles_a_tie():
    assert read(SQUARE + "16\n")[0].format == "nm"


def test_the_true_optimum_settles_a_tie_between_two_that_are_possible():
    lines = "2 2\n20 1\n6 9\n2 1\n6 3\n"  # both items fit together only if 6 9 are capacities
    assert [read(lines + optimum)[0].format for optimum in ("20", "21")] == ["nm", "sac94"]


@pytest.mark.parametrize(
    "content",
    [
        "2 2\n32 68\n417 467\n5 4\n707 5\n0\n",
        "3 2\n9 8 7\n1 2 3\n3 2 1\n4 4\n",
        "5 3\n250 75 50\n141 187 121 83 265\n75 90 60 30 100\n25 35 15 20 25\n20 0 15 10 20\n",
        "3 2 0\n9 5 6\n6 3 5\n2 4 1\n10 5\n",
        text([100, 10], VALUES, *NEEDS, LIMITS, wrap=10),
        text([100, 10, 0], [*VALUES, *sum(NEEDS, []), *LIMITS], wrap=11),  # noqa: RUF017
    ],
    ids=[
        "square",
        "rows or items",
        "capacities first",
        "orlib or gk",
        "nm or sac94",
        "wrap",
    ],
)
def test_a_near_tie_is_not_guessed(content):
    with pytest.raises(InputError, match="--layout"):
        read(content)


@pytest.mark.parametrize("format", ["orlib", "sac94"])
def test_every_tiny_file_that_augnet_writes_opens(format):
    rng = random.Random(0)
    for n, m, top in itertools.product(range(1, 5), range(1, 5), [1, 2, 9, 999]):
        values, *needs = ([rng.randint(0, top) for _ in range(n)] for _ in range(m + 1))
        limits = [rng.randint(0, top) for _ in needs]
        content = augnet.io.as_text([augnet.Problem(values, needs, limits)], format)
        assert numbers(read(content)[0]) == (values, needs, limits)


@pytest.mark.parametrize(
    "content",
    [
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
    assert "states an optimum or a packing that cannot be the best" in entry.notes[-1]


@pytest.mark.parametrize(
    "content",
    [
        text([10, 100, 0], VALUES, *NEEDS, LIMITS),
        text([100, 10, 0], VALUES, LIMITS, *NEEDS),
        text([100, 10], LIMITS, VALUES, *NEEDS),
        text([100, 10, *VALUES, *sum(NEEDS, []), *LIMITS]),  # noqa: RUF017
        "3 2\n10 5\n9 5 6\n6 3 5\n2 4 1\n",
    ],
    ids=["m n optimum", "capacities second", "capacities first", "one line", "rows or items"],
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


# Layouts that are given


@pytest.mark.parametrize(
    ("layout", "content"),
    [
        ("n m values requirements capacities", "3 2\n9 5 6\n6 3 5\n2 4 1\n10 5"),
        ("m capacities n each(requirements value)", "2\n10 5\n3\n6 2 9\n3 4 5\n5 1 6"),
        ("skip n m each(requirements) capacities values", "7 3 2 6 2 3 4 5 1 10 5 9 5 6"),
        (
            "m Capacity each (skip, value, requirement, packing)",
            "2 10 5 1 9 6 2 0 2 5 3 4 1 3 6 5 1 1",
        ),
    ],
)
def test_any_order_of_the_words(layout, content):
    assert numbers(read(content, layout=layout)[0]) == ([9, 5, 6], [[6, 3, 5], [2, 4, 1]], [10, 5])


@pytest.mark.parametrize(
    "layout",
    [
        "",
        "n capacities each(value weight)",
        "n capacities each(value requirements",
        "n capacities each()",
        "n each(value requirements capacities)",
        "n capacities values values requirements",
        "values n capacities requirements",
        "n capacities m each(value requirements)",
        "n each(value requirements)",
    ],
)
def test_what_is_no_layout_is_refused(layout):
    with pytest.raises(SettingsError):
        read("2 5\n3 4\n2 1\n", layout=layout)


@pytest.mark.parametrize("content", ["2 5\n3 4\n2\n", "2 5\n3 4\n2 1 7\n"])
@pytest.mark.parametrize("start", ["n", "skip"])
def test_numbers_that_do_not_fill_the_layout_are_refused(content, start):
    refusal(content, layout=f"{start} capacities each(value requirements)")


def test_advice_never_offers_an_order_that_the_lines_contradict():
    error = refusal((INPUTS / "told" / "weights-line-values-line.txt").read_text())
    assert [value for _, value in offered(error)] == [
        "n capacities values requirements",
        "n capacities requirements values",
        None,
    ]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("4 15\n4 3 7 5\n30 20 45 28\n", {"format": "pairs"}),
        ("15\n4 3 7 5\n30 20 45 28\n", {"layout": "capacities each(value requirements)"}),
        ("4 15\n30 4\n20 3\n5 7\n11 2\n", {"layout": "n capacities requirements values"}),
        ("3 10 11\n5 4\n6 6\n2 3\n", {"layout": "n capacities optimum each(requirements value)"}),
        (text([100, 10], VALUES, *NEEDS, LIMITS), {"format": "sac94"}),
        (text([100, 10], VALUES, *NEEDS, LIMITS), {"format": "gk"}),
        (text([100, 10], *ITEMS, LIMITS), {"format": "nm"}),
        (text([100, 10, 0], *ITEMS, LIMITS), {"format": "orlib"}),
        (text([100, 10, 0], LIMITS, *ITEMS), {"format": "orlib"}),
    ],
    ids=range(9),
)
def test_a_layout_that_the_file_contradicts_is_refused_and_its_advice_works(content, options):
    error = refusal(content, **options)
    assert "contradict" in error.fact
    for option, value in offered(error)[:-1]:
        assert read(content, **{option: value})


def test_a_packing_that_beats_the_stated_optimum_says_so(tmp_path):
    for stated, beats in (7, True), (8, False):
        (tmp_path / "p.dat").write_text(f"3 1 {stated}\n5 6 2\n4 7 1\n10\n")
        code, _, err = run("solve", tmp_path / "p.dat", "--strategy", "none")
        assert (code, "worth 8 beats the optimum of" in err) == (0, beats)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("15\n4 3 7 5\n30 20 45 28\n", ["layout"]),
        ("15\n4 30\n3 20\n7 45\n5 28\n", ["layout"]),
        ("3\n4,30\n3,20\n7,45\n", ["columns", "range"]),
        ("4 3 7 5 9\n30 20 45 28 61\n", ["columns", "layout", "rows"]),
        ("3 15 40\n4 14 30\n3 13 20\n7 17 45\n", ["layout"]),  # its first row is no item
        ("3 15\nTent 4 30\nStove 3 20\nRope 7 45\n", ["columns", "range"]),
    ],
)
def test_a_whole_file_in_another_order_is_not_called_cut_short(content, options):
    error = refusal(content)
    assert sorted(option for option, _ in offered(error)) == options
    assert "early" not in error.fact


def test_a_layout_for_a_table_with_names_is_refused_as_that():
    with pytest.raises(InputError, match="no line of bare numbers"):
        read("item,value,kg\nVan,10,4\n", layout="n capacities each(value requirements)")
