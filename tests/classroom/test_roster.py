"""Rosters as people save them, and the files that their names become."""

import re
import warnings

import openpyxl
import pytest
from support import INPUTS, run

from augnet import AugnetError, AugnetWarning
from augnet.classroom import read_roster
from augnet.classroom.students import enrolled

NAMES = [("Zoë Müller", ""), ("Ann Lee", "")]
WITH_IDS = [("Zoë Müller", "20417"), ("Ann Lee", "20388")]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "roster.csv").write_bytes(text.encode(encoding))
        return read_roster(tmp_path / "roster.csv", **options)

    return read


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("name\nZoë Müller\n\n Ann  Lee \n", NAMES),
        ("\ufeffStudent Name,Group\r\nZoë Müller,A\r\nAnn Lee,B\r\n,\r\n", NAMES),
        ("No.,First name,Last name\n1,Zoë,Müller\n2,Ann,Lee\n", NAMES),
        ("Surname\tName\nMüller\tZoë\nLee\tAnn\n", NAMES),
        ("Name,First name\nZoë Müller,Zoë\nAnn Lee,Ann\n", NAMES),
        ("sep=;\nName;Vorname;Matrikelnummer\nMüller;Zoë;20417\nLee;Ann;20388\n", WITH_IDS),
        ("email,student_id,student\nz@example.org,20417,Zoë Müller\n,20388,Ann Lee\n", WITH_IDS),
        ('Student\nMüller, Zoë\n"Lee, Ann"\n', [("Müller, Zoë", ""), ("Lee, Ann", "")]),
        ("Name\tMark\nMüller, Zoë\t\nLee, Ann\t\n", [("Müller, Zoë", ""), ("Lee, Ann", "")]),
        ("Student ID\n20417\n", [("20417", "20417")]),
        ("name\nAnn Lee\nStudent\n", [("Ann Lee", ""), ("Student", "")]),
        ("first,last\nAnn,Lee\nfirst,last\nSid,\n", [("Ann Lee", ""), ("Sid", "")]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_with_a_header(read, text, people):
    assert read(text) == people


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("Zoë Müller\nAnn Lee", NAMES),
        ("Zoë;Müller\nAnn;Lee\n", NAMES),
        ("Zoë,Müller,Student\nAnn,Lee,Student\n", NAMES),
        ("1,Zoë,Müller\n2,Ann,Lee\n", NAMES),
        ("20417,Zoë Müller\n20388,Ann Lee\n", WITH_IDS),
        ('Sid\n"Lee, Ann"\nGiven\n', [("Sid", ""), ("Lee, Ann", ""), ("Given", "")]),
        ('"Bo" Li\nAnn "Al" Lee\n', [("Bo Li", ""), ('Ann "Al" Lee', "")]),
    ],
)
def test_without_a_header_the_first_student_is_named(read, text, people):
    with pytest.warns(AugnetWarning, match=f'first student is "{people[0][0]}"'):
        assert read(text) == people


@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee,\nBo Li,needs extra time\nCy Wu,\n",
        "Ann Lee\nBo Li, needs extra time\nCy Wu\n",
        "Ann Lee;Present\nBo Li;Resit\nCy Wu;Absent\n",
        "Ann\tlate\nBo\tdyslexia\nCy\tresit\n",
        "Ann,Present\nBo,Absent\nCy,Present\n",
        "Ann,A\nBo,B\nCy,C\n",
        "Ann\nBo,Resit\nCy\n",
        "name\nAnn Lee\nBo Li,needs extra time\nCy Wu\n",
    ],
)
@pytest.mark.filterwarnings("ignore:.*no heading")
def test_a_remark_is_never_taken_for_part_of_a_name(read, text):
    with pytest.raises(AugnetError, match=r"give --name-columns A\. .* --name-columns A,B\."):
        read(text)
    names = [person.name for person in read(text, name_columns="A")]
    assert names in (["Ann Lee", "Bo Li", "Cy Wu"], ["Ann", "Bo", "Cy"])


def test_given_columns_are_joined_in_their_order(read):
    with pytest.warns(AugnetWarning, match="no heading"):
        people = read("20417,de Vries,Anna,resit\n20388,Lee,,\n", name_columns="c, b")
    assert people == [("Anna de Vries", "20417"), ("Lee", "20388")]
    with pytest.raises(AugnetError, match="by their letters"):
        read("Ann\n", name_columns="1")


def test_the_command_asks_and_then_keeps_the_remark_out_of_every_file(tmp_path):
    command = "worksheet", "--roster", INPUTS / "defaults" / "roster-remark.csv", "-o", tmp_path
    code, _, err = run(*command)
    assert code == 2 and 'line 2: is "needs extra time" part' in err and not [*tmp_path.iterdir()]
    assert run(*command, "--name-columns", "A", "--moodle").code == 0
    assert len([*tmp_path.glob("students/bo-li-??????.html")]) == 1
    for path in tmp_path.rglob("*.*"):
        assert not re.search("extra.time", path.name + path.read_text("utf-8"))


def test_a_title_is_left_out_with_a_note(read):
    text = "Optimisation, 2027\n\nid;Nom;Prénom\n20417;Müller;Zoë\n20388;Lee;Ann\n"
    with pytest.warns(AugnetWarning, match="header on line 3"):
        assert read(text) == WITH_IDS


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_encodings(read, encoding):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        assert read("name\nZoë Müller\nAnn Lee\n", encoding) == NAMES
    assert len(notes) == (encoding == "cp1252")


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Name", "ID"), ("Zoë Müller", 20417), ("Ann Lee", 20388.0)]:
        book.active.append(row)
    book.save(tmp_path / "roster.xlsx")
    assert read_roster(tmp_path / "roster.xlsx") == WITH_IDS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no students"),
        ("name\n", "no students"),
        ("name,group\nAnn,A\n,B\n", "line 3: there is no name"),
        ("20417,\n20388,needs extra time\n", "line 1: there is no name"),
        ("name,id\nLee, Ann,20388\n", "line 2: there are more cells"),
        ('name\n"Ann\nBo\nCy\n', "line 2: a quote"),
        ('name\n"Ann\nBo"\nCy\n', "line 2: a name runs"),
        ('name,note\nAnn,"late\nBo,\nCy,', "line 2: a quote"),
        ("Imię,Indeks\nAnn,20388\nBo,20417\n", "line 1: is this a header"),
        ("PK\x03\x04", "not a readable"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(AugnetError, match=cause):
        read(text)


def test_file_names_are_safe_everywhere_and_namesakes_differ():
    names = ["Ann Lee", "ann lee", "Ann Lee (2)", "Ann/Lee", "CON", "nul.txt", "..", 'a:*?"<>|\\']
    names += ["Zoë", "Zoe\u0308", "李雷", "𠮷" * 120, "a\u202eb\0", "-rf"]
    with pytest.warns(AugnetWarning, match="order tells namesakes apart"):
        students = enrolled(names)
    assert [student.name for student in students[:2]] == ["Ann Lee", "ann lee (2)"]
    assert len({s.stem.casefold() for s in students}) == len({s.number for s in students}) == 14
    for student in students:
        assert re.fullmatch(r"\w[\w-]*-[0-9a-f]{6}", student.stem)
        assert len(student.stem.encode()) < 200
