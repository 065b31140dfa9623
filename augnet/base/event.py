"""What everything in a trace has in common."""

from dataclasses import dataclass
from enum import StrEnum


@dataclass(frozen=True, slots=True, kw_only=True)
class Event:
    """Something that happened in epoch `k`, pass `t`.

    k counts every epoch of a search from 1, repeats included, and runs on through restarts.
    """

    k: int = 0
    t: int = 0


class Origin(StrEnum):
    """Whose idea a step is."""

    PAPER = "paper"
    READING = "our reading"  # the paper leaves it open; the same under both readings
    TABLES = "tables only"  # exists only under the `tables` reading
    EXTENSION = "our extension"
    USER = "yours"
