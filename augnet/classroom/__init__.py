"""What a lecturer hands out: problems that teach, worksheets, Moodle homework and slides."""

from typing import TYPE_CHECKING

from augnet.base import lazy

if TYPE_CHECKING:
    from augnet.classroom.problems.phenomena import Showcase as Showcase
    from augnet.classroom.problems.phenomena import showcase as showcase
    from augnet.classroom.roster import read_roster as read_roster
    from augnet.classroom.students import Person as Person
    from augnet.classroom.worksheet.class_folder import Worksheets as Worksheets
    from augnet.classroom.worksheet.class_folder import worksheets as worksheets

#: The phenomena that `showcase` can find a problem for.
PHENOMENA = ("greedy-misses", "disagree", "scarce", "refill", "backtrack")

# Each name loads on first use, so `--help` can name the phenomena.
_EXPORTS = {
    "problems.phenomena": "Showcase showcase",
    "roster": "read_roster",
    "students": "Person",
    "worksheet.class_folder": "Worksheets worksheets",
}
_HOMES = {name: f"classroom.{home}" for home, names in _EXPORTS.items() for name in names.split()}
__all__ = ["PHENOMENA", *sorted(_HOMES)]

if not TYPE_CHECKING:
    __getattr__ = lazy.loader(__name__, _HOMES)
