"""The readers' errors and notes, which carry the options that would settle them as data.

Their text ends with advice for the command line. The lab shows their `fact` alone, and offers each
of their `remedies` as a control.
"""

import re
import shlex
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple, Self

from augnet.errors import InputError
from augnet.io.options import ReadOptions

UPPER_ONLY = "AugNN handles upper limits only"
SEVERAL_KNAPSACKS = (
    "One weight for each item and several capacities make a problem of several knapsacks, which "
    "AugNN does not solve. It fills one knapsack, and each capacity is that of another resource."
)
_FLAGS = {"capacities": "capacity", "ignore_columns": "ignore-column", "ignore_rows": "ignore-row"}
_PLACEHOLDERS = {"columns": "NAMES", "rows": "NAMES", "range": "FIRST:LAST", "layout": '"WORDS"'}


class Remedy(NamedTuple):
    """An option that settles an error or a doubt.

    Attributes
    ----------
    purpose : str
        What the option does here, such as "leave line 5 out".
    option : str
        The name of a field of `ReadOptions`.
    value : str, int or None
        What to give it, or None if only the file's owner can know. For `capacities` it is the name
        of the resource.

    Examples
    --------
    >>> print(Remedy("leave line 5 out", "ignore_rows", 5))
    To leave line 5 out, give --ignore-row 5.
    """

    purpose: str
    option: str
    value: str | int | None = None

    def __str__(self) -> str:
        value = f"{self.value}=NUMBER" if self.option == "capacities" else self.value
        return f"To {self.purpose}, give {as_flag(self.option, value)}."


class ReadError(InputError):
    """A file cannot be read as it is, but an option may settle that.

    Parameters
    ----------
    fact : str
        The cause, in whole sentences that name no option. It is kept as an attribute.
    *remedies : Remedy
        The options that may help. They are kept as the attribute `remedies`.
    """

    def __init__(self, fact: str, *remedies: Remedy) -> None:
        super().__init__(fact)
        self.fact, self.remedies = fact, remedies

    def __str__(self) -> str:
        return " ".join([self.fact, *map(str, self.remedies)])


class CellError(ReadError):
    """An error at a place in a table.

    Attributes
    ----------
    row, column : int or None
        The place, counted from 1 as the file shows it. One of them is None where a whole column or
        row is meant.
    """

    row: int | None = None
    column: int | None = None


class Caution(str):
    """A note about something that could change the answer. `load` also warns of it.

    Attributes
    ----------
    remedies : tuple of Remedy
        The options that would read the file another way.
    """

    remedies: tuple[Remedy, ...] = ()
    _fact: str | None = None

    @classmethod
    def advising(cls, fact: str, *remedies: Remedy) -> Self:
        """Return a note that states `fact` and then advises each of `remedies`."""
        note = cls(" ".join([fact, *map(str, remedies)]))
        note._fact, note.remedies = fact, remedies
        return note

    @property
    def fact(self) -> str:
        """The note without its advice for the command line."""
        return self._fact or str(self)


def as_flag(option: str, value: str | int | None) -> str:
    """Return a field of `ReadOptions` and its value as they are typed on the command line."""
    flag = "--" + _FLAGS.get(option, option.replace("_", "-"))
    if value is True:
        return flag
    if value is None:
        return f"{flag} {_PLACEHOLDERS.get(option, 'NAME')}"
    return f"{flag} {shell_word(str(value))}"


def as_flags(options: ReadOptions) -> list[str]:
    """Return the command line's flags for all the options that are not at their defaults."""
    given = {name: value for name, value in vars(options).items() if value and name != "capacities"}
    given |= {name: ",".join(given[name]) for name in ("columns", "rows") if name in given}
    given["capacities"] = [f"{name}={number}" for name, number in options.capacities.items()]
    return [
        as_flag(name, one)
        for name, value in given.items()
        for one in (value if isinstance(value, list | tuple) else [value])
    ]


def shell_word(text: str) -> str:
    """Quote text for a shell, with the double quotes that Windows needs wherever they are safe."""
    if re.fullmatch(r"[\w.,:=/-]*\w", text):
        return text
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'


def short_list(names: Iterable[object], most: int = 8) -> str:
    """Join the first few names with commas, and say how many more there are."""
    rest = iter(names)
    shown = ", ".join(map(str, islice(rest, most)))
    return shown + (f" and {more:,} more" if (more := sum(1 for _ in rest)) else "")
