"""A trace as text."""

from collections.abc import Iterator

from augnet.base import choices
from augnet.base.argument_checks import check_choice
from augnet.explain.steps.text_lines import Line, lines_of
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof
from augnet.trace import Trace

__all__ = ["Line", "as_text", "lines"]


def lines(
    trace: Trace, level: str = "pass", *, repeats: bool = False, prove: Proof = True
) -> Iterator[Line]:
    """The steps of a trace at one level. `repeats` opens the runs of repeats, which are folded."""
    check_choice("level", level, choices.LEVELS)
    return lines_of(Story(trace, prove), range(len(trace.phases)), level, repeats)


def as_text(
    trace: Trace, level: str = "pass", *, repeats: bool = False, prove: Proof = True
) -> str:
    """The whole trace as one string."""
    return "\n".join(map(str, lines(trace, level, repeats=repeats, prove=prove)))
