"""Read a class list as people save it: CSV, plain lines or a workbook, with or without a header."""

import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from augnet.base.atomic_files import PathLike
from augnet.classroom.students import Person, tidy
from augnet.errors import AugnetWarning, InputError, SettingsError
from augnet.io import ReadOptions, read_bytes
from augnet.io.csv_format import separator_of, split_rows
from augnet.io.decoding import GIVE_ENCODING, decode
from augnet.io.formats import WORKBOOK
from augnet.io.input_file import InputFile
from augnet.io.read_errors import ReadError, Remedy
from augnet.io.sheet import Cell, SheetRow, as_name, column_letters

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


class _Line(NamedTuple):
    line: int
    cells: list[str]

    def at(self, columns: list[int]) -> str:
        """Return the first of these cells that holds something."""
        return next((self.cells[i] for i in columns if i < len(self.cells) and self.cells[i]), "")

    def joined(self, columns: list[int]) -> str:
        """Return these cells as one name."""
        return " ".join(filter(None, (self.at([column]) for column in columns)))


def read_roster(
    path: PathLike, encoding: str | None = None, name_columns: str | None = None
) -> list[Person]:
    """Read the people in a class list. Whatever had to be assumed is said in an `AugnetWarning`.

    Parameters
    ----------
    path : str or os.PathLike
        A text file with a name on each line, a CSV table or a workbook. "-" is standard
        input.
    encoding : str, optional
        The code page of a text file. By default it is detected.
    name_columns : str, optional
        The letters of the columns that make up the name, such as "A" or "B,A". By default the
        headings tell. Without headings, a list whose cells might be remarks is refused.

    Returns
    -------
    list of Person
        The people in the order of the file.

    Raises
    ------
    InputError
        If the file cannot be read, has no names, or could be read in more than one way.
    """
    if name_columns is not None and not re.fullmatch("[A-Za-z](, ?[A-Za-z])*", name_columns):
        raise SettingsError(f"Name columns by their letters, such as A,B, not {name_columns!r}.")
    given = [ord(letter) - ord("A") for letter in re.findall("[A-Z]", (name_columns or "").upper())]
    data, source = read_bytes(path), "standard input" if str(path) == "-" else str(path)
    rows, notes = _read_lines(data, source, encoding)
    if (top := _header(rows)) is not None:
        people = [*_under_header(rows[top], rows[top + 1 :], given, source)]
        if top:
            line = rows[top].line
            notes.append(f"{source} has its header on line {line}. What is above is left out.")
    elif people := _without_header(rows, given, source):
        first = people[0].name
        notes.append(f'{source} has no heading such as "name", so its first student is "{first}".')
    for note in notes:
        warnings.warn(str(note), AugnetWarning, stacklevel=2)
    if not people:
        raise InputError(f"{source} has no students. Write one name on each line.")
    return people


def _read_lines(data: bytes, source: str, encoding: str | None) -> tuple[list[_Line], list[str]]:
    """Return the lines of a workbook's first sheet or of a text, and what had to be assumed."""
    if WORKBOOK.recognises(file := InputFile(data, source, ReadOptions())):
        tabs = [sheet for sheet in WORKBOOK.read_sheets(file) if sheet.is_visible and sheet.rows]
        notes = [f'Of the sheets in {source}, only "{tabs[0].title}" was read.'] if tabs[1:] else []
        return _tidied(tabs[0].rows if tabs else [], " "), notes
    text, assumed = decode(data, source, encoding, GIVE_ENCODING)
    separator = separator_of(text).replace(" ", ",")  # spaces belong to the names
    rows = _tidied(split_rows(text, separator, source), "\n")
    if rows and "\n" in rows[-1].cells[-1] and text.count('"') % 2:
        raise InputError(f"{source}, line {rows[-1].line}: a quote opens and is not closed.")
    return rows, [*assumed]


def _tidied(rows: Iterable[SheetRow], line_break: str) -> list[_Line]:
    """Tidy each cell. In a text its line breaks are kept, since they betray a stray quote."""

    def tidied(cell: Cell) -> str:
        return line_break.join(map(tidy, as_name(cell).split("\n")))

    lines = (_Line(line, [*map(tidied, cells)]) for line, cells in rows)
    return [line for line in lines if re.search(r"[^\s,;|]", "".join(line.cells))]


def _columns(row: _Line) -> dict[str, list[int]]:
    """Return, for each kind of heading, the columns that have it."""
    plain = [re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", c).lower()) for c in row.cells]

    def headed(word: str) -> list[int]:
        forms = word, f"student{word}", f"students{word}"
        return [at for at, cell in enumerate(plain) if cell in forms]

    return {kind: [*chain(*map(headed, words.split()))] for kind, words in _HEADINGS.items()}


def _header(rows: list[_Line]) -> int | None:
    """Find the earliest of the top rows with the most headings. Anything above it is a title."""

    def headings(row: _Line) -> int:
        known = {column for columns in _columns(row).values() for column in columns}
        if len(known) != 1:
            return len(known)
        word = row.cells[column := min(known)]
        # A column of roles may say "Student" beside every name.
        is_role = any(other.at([column]) == word and other.cells != row.cells for other in rows)
        return int(word.lower() not in _ALSO_NAMES and not is_role)

    counts = [headings(row) for row in rows[:_HEADER_WITHIN]]
    return counts.index(max(counts)) if any(counts) else None


def _under_header(
    header: _Line, rows: list[_Line], given: list[int], source: str
) -> Iterator[Person]:
    columns = _columns(header)
    rows = [row for row in rows if row.cells != header.cells]  # of lists pasted together
    whole = [_Line(row.line, [", ".join(filter(None, row.cells))]) for row in rows]
    if len(header.cells) == 1 and not given and _are_names([r.at([0]).split(", ") for r in whole]):
        rows = whole  # every line is like "Lee, Ann"
    for row in rows:
        if any(row.cells[len(header.cells) :]) and not (given and len(header.cells) == 1):
            raise ReadError(
                f"{source}, line {row.line}: there are more cells than headings. Put a name that "
                "has a comma in quotes.",
                *(_remedies([0, 1]) if len(header.cells) == 1 else ()),
            )
        first, last, name, id_ = (row.at(columns[kind]) for kind in _HEADINGS)
        name = row.joined(given) if given else _whole_name(first, last, name) or id_
        yield _person(name, id_, row, source)


def _whole_name(first: str, last: str, name: str) -> str:
    """Join a name's columns. Beside one half, `name` is the other, unless it holds both."""
    if first and last:
        return f"{first} {last}"
    if name != first + last and {*(first + last).split()} <= {*name.replace(",", " ").split()}:
        return name
    return (f"{first} {name}" if first else f"{name} {last}").strip()


def _without_header(rows: list[_Line], given: list[int], source: str) -> list[Person]:
    """Take the cells that can only be the name, and an address or long number as an id."""
    ids = [next(filter(_LOOKS_LIKE_ID.fullmatch, row.cells), "") for row in rows]
    if len(rows) > 2 and not ids[0] and all(ids[1:]):
        raise InputError(
            f"{source}, line {rows[0].line}: is this a header? Head the columns with name (or "
            "first name and last name) and id."
        )
    columns = given or _name_columns(rows, source)
    return [
        _person(row.joined(columns) if columns else id_ or row.at([0]), id_, row, source)
        for row, id_ in zip(rows, ids, strict=True)
    ]


def _name_columns(rows: list[_Line], source: str) -> list[int]:
    """Return the columns of words that make the name. A remark must never pass for part of it."""

    def words_in(row: _Line) -> list[int]:
        wordy = (i for i, cell in enumerate(row.cells) if any(map(str.isalpha, cell)))
        return [i for i in wordy if not _LOOKS_LIKE_ID.fullmatch(row.cells[i])]

    columns = sorted({column for row in rows for column in words_in(row)})[:2]
    if len(columns) < 2 or _are_names([[row.at([i]) for i in columns] for row in rows]):
        return columns
    row = next(row for row in rows if columns[1] in words_in(row))
    raise ReadError(
        f'{source}, line {row.line}: is "{row.at(columns[1:])[:40]}" part of the name? There is no '
        'heading such as "name" to tell.',
        *_remedies(columns),
    )


def _are_names(pairs: list[list[str]]) -> bool:
    """Return whether each line is two capitalised words, which vary as names do and roles don't."""
    is_name = (len(x.split()) == 1 and x[0].isupper() and x[-1].islower() for p in pairs for x in p)
    varies = (4 * len(set(column)) > 3 * len(pairs) for column in zip(*pairs, strict=True))
    return all(len(pair) == 2 for pair in pairs) and all(is_name) and all(varies)


def _remedies(columns: list[int]) -> Iterator[Remedy]:
    first, second = map(column_letters, columns)
    yield Remedy(f"take the name from column {first} alone", "name_columns", first)
    yield Remedy(f"join columns {first} and {second}", "name_columns", f"{first},{second}")


def _person(name: str, id_: str, row: _Line, source: str) -> Person:
    if not name:
        raise InputError(f"{source}, line {row.line}: there is no name. Add one, or drop the line.")
    if "\n" in name + id_:
        raise InputError(
            f"{source}, line {row.line}: a name runs over several lines. Look for a stray quote."
        )
    return Person(name, id_)
