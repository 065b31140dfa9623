"""Turn names into students, whose file names and problems depend on no one else in the class."""

import hashlib
import json
import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from augnet.base.argument_checks import check_whole
from augnet.errors import AugnetWarning, InputError, LimitError
from augnet.io.read_errors import short_list

MOST_STUDENTS = 5000
LONGEST_NAME = 120
FILES = {  # a student's, within the class's folder
    "problem": "students/{}.csv",
    "sheet": "students/{}.html",
    "solution": "solutions/{}-solution.html",
    "player": "solutions/{}-player.html",
}
_STEM_LETTERS = 40  # at four bytes each, still within what any file system takes
# Controls, halves of characters, and marks that are invisible or turn the text around.
_UNWANTED = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\u200b\u200e\u200f\u202a-\u202e\ufeff]")


class Person(NamedTuple):
    """A person on a class's roster.

    Attributes
    ----------
    name : str
        The name as it is printed on the sheet.
    id : str, default ""
        A student number or an e-mail address, which tells namesakes apart.
    """

    name: str
    id: str = ""


class Student(NamedTuple):
    """Someone who gets a sheet. `stem` begins the file names, and `number` seeds the problem."""

    name: str
    id: str
    stem: str
    number: int
    is_anonymous: bool = False  # the sheet has a line to write a name on

    @property
    def files(self) -> dict[str, Path]:
        """The student's files, as paths within the class's folder."""
        return {kind: Path(pattern.format(self.stem)) for kind, pattern in FILES.items()}


def numbered(count: int) -> list[Student]:
    """Return students called Student 1, Student 2 and so on."""
    check_whole("students", count, least=1)
    _check_count(count)
    return [Student(f"Student {i}", "", f"student-{i:03d}", i, True) for i in range(1, count + 1)]


def enrolled(people: Iterable[str | Person]) -> list[Student]:
    """Return a student for each person. Of namesakes with no id, the second is "Ann Lee (2)"."""
    students, twins, seen = [], [], Counter[tuple[str, str]]()
    for given in people:
        parts = Person(*given) if isinstance(given, tuple) else Person(given)
        name, id_ = (tidy(str(part)) for part in parts)
        if not 0 < len(name) <= LONGEST_NAME:
            raise InputError(f"A name has 1 to {LONGEST_NAME} letters, unlike {name[:40]!r}.")
        seen[who := (" ".join(re.sub("[,;]", " ", name).casefold().split()), id_.casefold())] += 1
        digest = hashlib.sha256(json.dumps([*who, seen[who]]).encode()).hexdigest()
        if seen[who] > 1:
            twins.append(name := f"{name} ({seen[who]})")
        # The digest also keeps a stem from being one of Windows' devices, such as CON.
        stem = f"{file_stem(name) or 'student'}-{digest[:6]}"
        students.append(Student(name, id_, stem, int(digest, 16)))
        _check_count(len(students))
    if not students:
        raise InputError("There are no students.")
    if twins:
        note = (
            f"Only their order tells namesakes apart ({short_list(twins)}): add a new one below "
            "the others, or give each student an id."
        )
        warnings.warn(note, AugnetWarning, stacklevel=2)
    return students


def tidy(text: str) -> str:
    """Return one line of visible text, the same however its accents were typed."""
    return unicodedata.normalize("NFC", " ".join(_UNWANTED.sub(" ", text).split()))


def file_stem(name: str) -> str:
    """Reduce a name to lower-case letters of any script, digits and hyphens."""
    letters = (c if unicodedata.category(c)[0] in "LMN" else " " for c in name.lower())
    return "-".join("".join(letters).split())[:_STEM_LETTERS].rstrip("-")


def _check_count(count: int) -> None:
    if count > MOST_STUDENTS:
        raise LimitError(f"A class has at most {MOST_STUDENTS:,} students. Split it.")
