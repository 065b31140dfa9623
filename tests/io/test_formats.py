"""The bare-number formats and JSON, saving, and fuzzing of every reader."""

import contextlib
import json
import textwrap

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import INPUTS, problems, projects

import augnet
from augnet import io
from augnet.base import choices, limits
from augnet.base.atomic_files import atomic_path
from augnet.errors import InputError, LimitError, OutputError

SINGLE, SAC94 = ((INPUTS / f"projects-{name}.dat").read_text() for name in ("single", "sac94"))


def parse(text, **options):
    return io.parse(text.encode(), "file.txt", io.ReadOptions(**options))


def numbers(problem):
    return problem.values.tolist(), problem.requirements.tolist(), problem.capacities.tolist()


@pytest.mark.parametrize(
    "text", [SINGLE, SAC94, "1\n" + SINGLE], ids=["single", "sac94", "counted"]
)
@pytest.mark.parametrize("width", [1, 5, 9, 12, 30, 10_000])
def test_any_line_wrapping(text, width):
    (entry,) = parse(
        "\r\n".join(textwrap.wrap(" ".join(text.split()), width, break_long_words=False))
    )
    assert (numbers(entry.problem), entry.stated_optimum) == (numbers(projects()), 18500)


@pytest.mark.parametrize(("stated", "shown"), [("0", None), ("7", 7), ("99999999", 99999999)])
def test_a_stated_optimum_changes_nothing_else(stated, shown):
    for text in (SINGLE, SAC94):
        (entry,) = parse(text.replace("18500", stated))
        assert (numbers(entry.problem), entry.stated_optimum) == (numbers(projects()), shown)


def test_a_collection_with_prose_and_a_commented_example():
    rule = "\n +++++++++++++++++++++++++++++\n"
    example = "EXAMPLE\n1 2 // one knapsack, two objects\n5 4\n3\n2 2\n5 // optimum\n"
    named = "".join(f"{rule}\n problem {name}.DAT\n{rule}{SAC94}" for name in ("ONE", "TWO"))
    entries = parse(f"Some prose, from 1994.\n{rule}{example}{named}")
    assert [entry.problem.name for entry in entries] == ["ONE", "TWO"]
    assert numbers(entries[1].problem) == numbers(projects())


def test_numbers_that_suit_two_dialects_need_the_format():
    with pytest.raises(InputError, match="--layout"):
        parse("1 1 5 4 3 0")
    assert parse("1 1 5 4 3 0", format="sac94")[0].format == "sac94"


def test_no_truncation_passes_for_a_problem():
    for text in (SINGLE, SAC94, "1\n" + SINGLE):
        for end in [i for i, letter in enumerate(text.rstrip()) if letter.isspace()]:
            if text[:end].split() == SAC94.split()[:-1]:  # whole, but for the optimum
                assert numbers(parse(text[:end])[0].problem) == numbers(projects())
                continue
            with pytest.raises(InputError):
                parse(text[:end])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SINGLE.replace("4700", "nan"), "line 2: a value cannot be NaN"),
        (SINGLE.replace("\t40\t", "\t-40\t"), "line 4: a requirement cannot be negative"),
        (SINGLE.replace("4700", "47OO"), 'line 2: "47OO" is not a number'),
        (SINGLE + "5 5\n", "line 7: 2 numbers left over"),
        ("2\n" + SINGLE, "header of problem 2 of 2"),
        (
            '{"values": [1, NaN], "requirements": [[1, 1]], "capacities": [1]}',
            r"file.txt: values\[1\]",
        ),
        ('{"values": [1, 2], "requirements": [[1], [1]], "capacities": [1]}', "transposed"),
        ('{"values": [1],\n "requirements": [[1', "line 2, column"),
        ('{"values": [1], "weights": [1], "limits": [1], "sense": "min"}', "least value"),
        ('{"values": [1]}', 'no "requirements"'),
        ("[" * 100_000, "cannot be used"),
    ],
)
def test_errors_name_the_place(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_json_with_numbers_in_quotes():
    text = '{"values": ["5", "4.5", -1], "weights": [["2", null, 1]], "limits": ["%s"], "by": "A"}'
    (entry,) = parse(text % "1,200.5", blank_is_zero=True)
    assert numbers(entry.problem) == ([5, 4.5], [[2, 0]], [1200.5])
    assert [note.split(": ")[-1] for note in entry.notes] == ["T3.", "by."]
    with pytest.raises(InputError, match="--decimal"):
        parse(text % "1,200", blank_is_zero=True)
    with pytest.raises(InputError, match=r"by. asks for.*a lower limit"):
        parse(text.replace('"A"', '[">="]') % 9, blank_is_zero=True)


def test_json_too_large_for_the_limit_or_the_memory(monkeypatch):
    def exhausted(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr(json, "loads", exhausted)
    with pytest.raises(LimitError, match="not enough memory"):
        parse('{"values": [1]}')
    monkeypatch.setattr(limits, "MAX_CELLS", 20)
    with pytest.raises(LimitError, match="more cells than the limit"):
        parse('{"values": [' + "1," * 2000 + "1]}")


def test_numbers_beyond_32_bits_stay_exact():
    big = 2**40 + 1
    for text in (
        f"# value weight\n2 {big}\n{big} 1\n3 {big}\n",
        f"value,kg\n{big},1\n3,{big}\nlimit,{big}\n",
    ):
        assert numbers(parse(text)[0].problem) == ([big, 3], [[1, big]], [big])


def test_limits_are_kept(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 20)
    for name in ("projects.csv", "projects.json", "projects-single.dat", "projects.xlsx"):
        with pytest.raises(LimitError):
            augnet.load(INPUTS / name)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 100)
    with pytest.raises(LimitError, match="larger than"):
        augnet.load(INPUTS / "projects.csv")


@pytest.mark.parametrize("format", choices.FORMATS)
@settings(max_examples=10)
@given(problem=problems(most_items=3, scales=(1, 1000, 7, 1e-12)))
def test_a_saved_problem_loads_back(tmp_path, format, problem):
    problem.save(tmp_path / "problem.out", format)
    assert augnet.load(tmp_path / "problem.out") == problem


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "json"])
def test_names_stay_text(tmp_path, suffix):
    names = ["=1+1", "'@x", 'a,"b"\tc', "日本", "capacity"]
    problem = augnet.Problem(
        [5] * 5, [[1, 2, 3, 4, 5]], [15], items=names, resources=["-kg"], name="p"
    )
    problem.save(tmp_path / f"p.{suffix}")
    assert augnet.load(tmp_path / f"p.{suffix}") == problem
    augnet.solve(problem, strategy="none", engine="network").save(out := tmp_path / f"out.{suffix}")
    if suffix == "xlsx":
        sheet = openpyxl.load_workbook(out).active
        assert (sheet["A2"].value, sheet["A2"].data_type, sheet["B7"].value) == ("=1+1", "s", 25)
    elif suffix == "json":
        assert json.loads(out.read_bytes())["resources"] == [
            {"name": "-kg", "used": 15, "capacity": 15}
        ]
    else:
        assert out.read_text("utf-8-sig").splitlines()[1].startswith("'=1+1")


@pytest.mark.parametrize("format", ["orlib", "sac94", "json", "xlsx"])
def test_several_problems_in_one_file(tmp_path, format):
    many = [augnet.generate(4, 2, seed=seed) for seed in range(3)]
    augnet.save(many, tmp_path / "many", format)
    assert list(map(numbers, augnet.load_all(tmp_path / "many"))) == list(map(numbers, many))
    assert numbers(augnet.load(tmp_path / "many", index=2)) == numbers(many[2])


def test_a_table_that_would_lose_an_item_is_not_written(tmp_path):
    problem = augnet.Problem([1, 1], [[1, 1]], [1], items=["a", "Total"])
    with pytest.raises(OutputError, match="json"):
        problem.save(tmp_path / "p.csv")
    assert not list(tmp_path.iterdir())


def test_an_output_is_whole_or_untouched(tmp_path):
    (target := tmp_path / "kept.txt").write_text("before")
    with pytest.raises(KeyboardInterrupt), atomic_path(target) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("kept.txt", "before")
    ]


SAMPLES = [path.read_bytes() for path in sorted(INPUTS.glob("projects*"))]
JUNK = st.sampled_from(
    [
        b"",
        b",",
        b";",
        b"\n",
        b'"',
        b"-",
        b".",
        b"nan",
        b"1e999",
        b"9" * 5000,
        b"total",
        b"capacity",
        b"value",
        b"\t",
        b"null",
        b"{}",
        b"\xb2",
        b"id",
    ]
) | st.binary(max_size=4)


@settings(max_examples=120)
@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 30), JUNK), max_size=4),
    st.none() | st.sampled_from(choices.FORMATS),
)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(data, edits, format):
    for share, length, junk in edits:
        at = int(share * len(data))
        data = data[:at] + junk + data[at + length :]
    with contextlib.suppress(augnet.AugnetError):
        assert io.parse(data, "file", io.ReadOptions(format=format))[0].problem.n > 0


CELLS = st.sampled_from(
    [
        "",
        "",
        "1",
        "2",
        "0",
        "1,5",
        "1.500",
        "value",
        "item",
        "id",
        "total",
        "capacity",
        "x",
        "inf",
        "#",
        "profit",
    ]
)


@settings(max_examples=120)
@given(
    st.lists(st.lists(CELLS, max_size=5), max_size=6),
    st.sampled_from(["", "item;value;x\n", "value;x\n"]),
)
def test_any_grid_of_cells_is_read_or_refused(rows, header):
    with contextlib.suppress(augnet.AugnetError):
        assert parse(header + "\n".join(map(";".join, rows)))[0].problem.n <= len(rows) + 1


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize(
    ("items", "resources", "is_clear"),
    [
        (["used", "Selected", "Slack"], ["budget", "Max crew"], True),
        (["New", "Used", "Spent"], ["kg", "crew"], False),
        (["a", "b", "c"], ["≥", "Minimum crew"], False),
    ],
)
def test_a_table_is_saved_only_if_its_names_read_back(tmp_path, suffix, items, resources, is_clear):
    needs = [[6, 3, 5], [1, 0, 1]]
    problem = augnet.Problem([9, 5, 6], needs, [10, 1], items=items, resources=resources, name="p")
    with contextlib.nullcontext() if is_clear else pytest.raises(OutputError, match="json"):
        problem.save(tmp_path / f"p.{suffix}")
    assert list(map(augnet.load, tmp_path.iterdir())) == [problem] * is_clear


def test_json_of_one_resource():
    (entry,) = parse('{"values": [5, 4], "weights": [2, 3], "capacity": 4}')
    assert numbers(entry.problem) == ([5, 4], [[2, 3]], [4])
