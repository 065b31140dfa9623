"""Write OR-Library's format: `n m optimum`, the values, the matrix, then the capacities."""

from augnet.io.bare.stream import number_line
from augnet.problem import Problem


def as_text(problems: list[Problem]) -> str:
    """The problems with a leading count. The optimum is written as 0: unknown."""
    lines = [str(len(problems))]
    for problem in problems:
        lines.append(f"{problem.n} {problem.m} 0")
        lines += map(number_line, [problem.values, *problem.requirements, problem.capacities])
    return "\n".join(lines) + "\n"
