"""What a lecturer hands out: problems that teach, worksheets, Moodle homework and slides."""

from augnet.base.choices import PHENOMENA
from augnet.classroom.problems.phenomena import Showcase, showcase
from augnet.classroom.roster import read_roster
from augnet.classroom.students import Person
from augnet.classroom.worksheet.class_folder import Worksheets, worksheets

__all__ = ["PHENOMENA", "Person", "Showcase", "Worksheets", "read_roster", "showcase", "worksheets"]
