"""Write OR-Library's two layouts. The optimum is written as 0: unknown."""

import re

from augnet.base.arrays import Floats
from augnet.base.number_format import exact
from augnet.io.bare.layouts import SAC94_MARK
from augnet.problem import Problem


def as_orlib(problems: list[Problem]) -> str:
    """Return the problems in OR-Library's layout, after their count."""
    lines = [str(len(problems))]
    for problem in problems:
        lines.append(f"{problem.n} {problem.m} 0")
        lines += map(_line, [problem.values, *problem.requirements, problem.capacities])
    return "\n".join(lines) + "\n"


def as_sac94(problems: list[Problem]) -> str:
    """Return one problem in the sac94 layout, or several under headings."""
    lines = []
    for problem in problems:
        if len(problems) > 1:
            name = re.sub(r"[\s#/]+", "_", problem.name) or "unnamed"
            lines += [f"problem {name}", "+" * 29]
        elif problem.m == problem.n:  # the line breaks could not tell it from "n m"
            lines.append(SAC94_MARK)
        lines.append(f"{problem.m} {problem.n}")
        lines += map(_line, [problem.values, problem.capacities, *problem.requirements])
        lines += ["", "0"]
    return "\n".join(lines) + "\n"


def _line(numbers: Floats) -> str:
    return " ".join(exact(x) if x.is_integer() and x < 2**53 else repr(x) for x in numbers.tolist())
