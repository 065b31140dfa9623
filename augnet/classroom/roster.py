"""Read a class list as people save it: CSV, plain lines or a workbook, with or without a header."""

import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from augnet.base.atomic_files import PathLike
from augnet.classroom.students import Person, tidy
from augnet.errors import AugnetWarning, InputError
from augnet.io import read_bytes
from augnet.io.decoding import decode
from augnet.io.formats import workbook_sheets
from augnet.io.sheet import Sheet, as_name, unescape_formula

_DELIMITERS = "\t;,|"
_HEADER_WITHIN = 10  # lines; a title may stand above it
# Headings without their accents, spaces, signs and a leading "student", the likeliest first.
_HEADINGS = {
    "first": "firstname firstnames givenname givennames forename forenames first given vorname "
    "prenom voornaam",
    "last": "lastname surname familyname last family nachname familienname nomdefamille apellido "
    "apellidos cognome sobrenome achternaam",
    "name": "fullname name names displayname student students participant pupil nom nombre nome "
    "naam",
    "id": "id idnumber studentnumber studentno sid userid matriculationnumber matriculation "
    "matrikelnummer matrikelnr rollnumber rollno registrationnumber username login email "
    "emailaddress mail",
}
_ALSO_NAMES = ("first", "last", "given", "family", "sid", "mail", "nome")
_LOOKS_LIKE_ID = re.compile(r"\S+@\S+\.\S+|[A-Za-z]{0,4}[-\d]*\d{4}\w*")
_DECLARED = re.compile(r'"?sep=.[",;]*\n', re.IGNORECASE)


class _RosterLine(NamedTuple):
    line: int
    cells: list[str]

    def at(self, columns: list[int]) -> str:
        """Return the first of these cells that holds something."""
        return next((self.cells[i] for i in columns if i < len(self.cells) and self.cells[i]), "")


def read_roster(path: PathLike, encoding: str | None = None) -> list[Person]:
    """Read the people in a class list. Whatever had to be assumed is said in an `AugnetWarning`.

    Parameters
    ----------
    path : str or os.PathLike
        A text file with a name on each line, a CSV table or a workbook. "-" is standard
        input.
    encoding : str, optional
        The code page of a text file. By default it is detected.

    Returns
    -------
    list of Person
        The people in the order of the file.

    Raises
    ------
    InputError
        If the file cannot be read, has no names, or could be read in more than one way.
    """
    data, source = read_bytes(path), "standard input" if str(path) == "-" else str(path)
    if (sheets := workbook_sheets(data, source)) is not None:
        rows = _from_workbook(sheets, source)
    else:
        text, notes = decode(data, source, encoding)
        for note in notes:
            warnings.warn(str(note), AugnetWarning, stacklevel=2)
        rows = _from_text(_DECLARED.sub("\n", text, count=1), source)
    if (top := _header(rows)) is not None:
        people = [*_under_header(rows[top], rows[top + 1 :], source)]
        if top:
            note = f"{source} has its header on line {rows[top].line}. What is above is left out."
            warnings.warn(note, AugnetWarning, stacklevel=2)
    elif people := _without_header(rows, source):
        note = (
            f'{source} has no heading such as "name", so its first student is "{people[0].name}".'
        )
        warnings.warn(note, AugnetWarning, stacklevel=2)
    if not people:
        raise InputError(f"{source} has no students. Write one name on each line.")
    return people


def _from_workbook(sheets: list[Sheet], source: str) -> list[_RosterLine]:
    tabs = [sheet for sheet in sheets if sheet.is_visible and sheet.rows]
    if len(tabs) > 1:
        note = f'Of the sheets in {source}, only "{tabs[0].title}" was read.'
        warnings.warn(note, AugnetWarning, stacklevel=3)
    rows = tabs[0].rows if tabs else []
    return [_RosterLine(row.line, [tidy(as_name(cell)) for cell in row.cells]) for row in rows]


def _from_text(text: str, source: str) -> list[_RosterLine]:
    """Split at the mark that gives the best header, or else at one that most lines have."""

    def merit(mark: str) -> tuple[int, bool]:
        try:
            rows = [*_split(text, mark, source)]
        except InputError:
            return 0, False
        top = _header(rows)
        known = 0 if top is None else sum(map(len, _columns(rows[top]).values()))
        divided = rows if top is None else rows[top : top + 1]
        return known, 2 * sum(len(row.cells) > 1 for row in divided) > len(divided)

    mark = max(_DELIMITERS, key=merit)
    return [*_split(text, mark if merit(mark)[1] else "\0", source)]


def _split(text: str, mark: str, source: str) -> Iterator[_RosterLine]:
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if any(cell.count("\n") and cell.endswith("\n") for cell in cells[-1:]):
                raise csv.Error
            if any(re.search(r"[^\s,;|]", cell) for cell in cells):
                yield _RosterLine(line, [_cleaned(cell) for cell in cells])
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{source}, line {line}: a quote opens and is not closed.") from None


def _cleaned(cell: str) -> str:
    """Tidy a cell, but keep its line breaks: in a name they betray a quote that is not closed."""
    return "\n".join(tidy(part) for part in unescape_formula(cell.strip()).split("\n"))


def _columns(row: _RosterLine) -> dict[str, list[int]]:
    """Return, for each kind of heading, the columns that have it."""
    plain = [re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", c).lower()) for c in row.cells]
    return {
        kind: [
            column
            for heading in headings.split()
            for column, cell in enumerate(plain)
            if heading in (cell, cell.removeprefix("student"), cell.removeprefix("students"))
        ]
        for kind, headings in _HEADINGS.items()
    }


def _header(rows: list[_RosterLine]) -> int | None:
    """Find the earliest of the top rows with the most headings. Anything above it is a title."""

    def headings(row: _RosterLine) -> int:
        known = {column for columns in _columns(row).values() for column in columns}
        if len(known) != 1:
            return len(known)
        word = row.cells[column := min(known)]
        # A column of roles may say "Student" beside every name.
        is_role = any(other.at([column]) == word and other.cells != row.cells for other in rows)
        return int(word.lower() not in _ALSO_NAMES and not is_role)

    counts = [headings(row) for row in rows[:_HEADER_WITHIN]]
    return counts.index(max(counts)) if any(counts) else None


def _under_header(header: _RosterLine, rows: list[_RosterLine], source: str) -> Iterator[Person]:
    columns = _columns(header)
    for row in rows:
        if any(row.cells[len(header.cells) :]):
            raise InputError(
                f"{source}, line {row.line}: there are more cells than headings. Put a name that "
                "has a comma in quotes."
            )
        if row.cells == header.cells:  # lists that were pasted together
            continue
        first, last, name, id_ = (row.at(columns[kind]) for kind in _HEADINGS)
        yield _person(_whole_name(first, last, name) or id_, id_, row, source)


def _whole_name(first: str, last: str, name: str) -> str:
    """Join a name's columns. Beside one half, `name` is the other, unless it holds both."""
    if first and last:
        return f"{first} {last}"
    if name != first + last and {*(first + last).split()} <= {*name.replace(",", " ").split()}:
        return name
    return (f"{first} {name}" if first else f"{name} {last}").strip()


def _without_header(rows: list[_RosterLine], source: str) -> list[Person]:
    """Take the first two cells of words as a name, and an address or long number as an id."""
    people = []
    for row in rows:
        ids = [cell for cell in row.cells if _LOOKS_LIKE_ID.fullmatch(cell)]
        words = [cell for cell in row.cells if cell not in ids and any(map(str.isalpha, cell))]
        id_ = next(iter(ids), "")
        people.append(_person(" ".join(words[:2]) or id_ or row.at([0]), id_, row, source))
    if len(people) > 2 and not people[0].id and all(person.id for person in people[1:]):
        raise InputError(
            f"{source}, line {rows[0].line}: is this a header? Head the columns with name (or "
            "first name and last name) and id."
        )
    return people


def _person(name: str, id_: str, row: _RosterLine, source: str) -> Person:
    if not name:
        raise InputError(f"{source}, line {row.line}: there is no name. Add one, or drop the line.")
    if "\n" in name + id_:
        raise InputError(
            f"{source}, line {row.line}: a name runs over several lines. Look for a stray quote."
        )
    return Person(name, id_)
