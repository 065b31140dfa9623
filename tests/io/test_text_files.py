"""From bytes to cells: encodings and separators."""

import pytest
from support import run

from augnet.errors import SettingsError
from augnet.io import Caution, ReadError, ReadOptions, parse

TABLE = "item,value,kg\n{},5,3\nb,4,2\ncapacity,,4\n"


def read(content, **options):
    data = content if isinstance(content, bytes) else content.encode()
    return parse(data, "file", ReadOptions(**options))[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("name", ["é", "ÄÖÜß €€€ ½½½ ÆØÅ" * 3])
def test_encodings(encoding, name):
    entry = read(TABLE.format(name).encode(encoding))
    assert entry.problem.items == (name, "b")
    assert [type(note) for note in entry.notes] == [Caution] * (encoding == "cp1252")


@pytest.mark.parametrize("encoding", ["cp1250", "utf-16-le"])
def test_other_text_is_refused_until_its_encoding_is_given(encoding):
    data = TABLE.format("Ťažný").encode(encoding)
    for options in {}, {"encoding": "utf-8"}:
        with pytest.raises(ReadError, match=r"is not text in .* give --encoding"):
            read(data, **options)
    assert read(data, encoding=encoding).problem.items == ("Ťažný", "b")
    with pytest.raises(SettingsError, match="no encoding"):
        read(data, encoding="morse")


@pytest.mark.parametrize(
    ("content", "costs"),
    [
        ("Roof\t$3,500\t$31,000\nLab\t$5,000\t$27,000\n", [3500, 5000]),
        ("Roof;3,5;31\nLab;5,5;27\n", [3.5, 5.5]),
        ("Roof, old|3,5|31\nLab, new|5,5|27\n", [3.5, 5.5]),
        ('"Roof; old",3.5,31\n"Lab; new",5.5,27\n', [3.5, 5.5]),
        ("Roof,\t3,\t31\t\nLab,\t5,\t27\t\n", [3, 5]),
        ('"Roof"\t"3"\t"31"\n"Lab"\t"5"\t"27"\n', [3, 5]),
        ("Roof   3  31\nLab   15 127\n", [3, 15]),
    ],
)
def test_the_separator_of_a_table_without_a_header(content, costs):
    entry = read(content, columns="item,cost,value", capacities={"cost": 9})
    assert entry.problem.requirements.tolist() == [costs]


@pytest.mark.parametrize("mark", ",;\t| ")
def test_prose_around_a_table_does_not_decide_its_separator(mark):
    table = TABLE.format("a").replace(",,", ",-,").replace(",", mark)
    assert read(f"Plan, draft; unchecked\n\n{table}").problem.items == ("a", "b")


def test_a_separator_can_be_given():
    content = "item value kg\na 5 1,5\nb 4 2,5\nc 3 0,5\ncapacity - 4\n"
    assert read(content, separator="space").problem.requirements.tolist() == [[1.5, 2.5, 0.5]]
    with pytest.raises(SettingsError, match="semicolon"):
        read(content, separator="colon")


def test_the_options_for_files_come_last_in_the_help():
    own, _, for_files = run("solve", "--help").out.partition("File options:")
    assert "--seed" in own and "--columns" not in own
    assert "--columns" in for_files and "--seed" not in for_files
    assert "File options" not in run("generate", "--help").out
