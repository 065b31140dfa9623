"""Rosters as people save them, and the files that their names become."""

import re
import warnings

import openpyxl
import pytest

from augnet import AugnetError, AugnetWarning
from augnet.classroom import read_roster
from augnet.classroom.students import enrolled

NAMES = [("Zoë Müller", ""), ("Ann Lee", "")]
WITH_IDS = [("Zoë Müller", "20417"), ("Ann Lee", "20388")]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "roster.csv").write_bytes(text.encode(encoding))
        return read_roster(tmp_path / "roster.csv")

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
        ("Sid\nLee, Ann\nGiven\n", [("Sid", ""), ("Lee, Ann", ""), ("Given", "")]),
        ('"Bo" Li\nAnn "Al" Lee\n', [("Bo Li", ""), ('Ann "Al" Lee', "")]),
    ],
)
def test_without_a_header_the_first_student_is_named(read, text, people):
    with pytest.warns(AugnetWarning, match=f'first student is "{people[0][0]}"'):
        assert read(text) == people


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
        ("name,id\nLee, Ann,20388\n", "line 2: there are more cells"),
        ('name\n"Ann\nBo\nCy\n', "line 2: a quote"),
        ('name\n"Ann\nBo"\nCy\n', "line 2: a name runs"),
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
