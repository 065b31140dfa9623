"""The base class of the events in a trace, and the labels that say where a step comes from."""

from dataclasses import dataclass
from enum import StrEnum


@dataclass(frozen=True, slots=True, kw_only=True)
class Event:
    """Something that happened in a search.

    Parameters
    ----------
    k : int, default 0
        The epoch. It counts from 1, includes repeats, and runs on through restarts.
    t : int, default 0
        The pass within the epoch, counted from 1.
    """

    k: int = 0
    t: int = 0


class Origin(StrEnum):
    """The source of a step: the paper, our reading of it, our extension, or the user."""

    PAPER = "paper"
    READING = "our reading"  # the paper leaves it open; the same under both readings
    TABLES = "tables only"  # exists only under the `tables` reading
    EXTENSION = "our extension"
    USER = "yours"
