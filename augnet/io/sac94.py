"""The format of `mknap2`: `m n`, the values, the capacities, the matrix, then the optimum."""

import re

from augnet.io.entry import Entry
from augnet.io.stream import Line, Stream, number_line
from augnet.problem import Problem

_HEADING = re.compile(r"^[ \t]*problem[ \t]+\S+[ \t]*\n\s*\+{5}", re.IGNORECASE | re.MULTILINE)


def is_collection(text: str) -> bool:
    """Whether the text holds named problems, each under `problem NAME` and a rule of +++++."""
    return _HEADING.search(text) is not None


def parse_collection(lines: list[Line], source: str) -> list[Entry]:
    """The named problems. What comes before the first, such as an example, is not one."""
    starts = [
        i
        for i, (_, words) in enumerate(lines[:-1])
        if len(words) == 2 and words[0].lower() == "problem" and "+++" in lines[i + 1][1][0]
    ]
    entries = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        name = re.sub(r"(?i)\.dat$", "", lines[start][1][1])
        entries += parse_single(Stream(lines[start + 1 : end], source), name, f"problem {name}")
    return entries


def parse_single(stream: Stream, name: str, owner: str = "the problem") -> list[Entry]:
    """One problem."""
    m, n = stream.count("resources", owner), stream.count("items", owner)
    stream.expect(n, m, owner)
    values = stream.take(n, "values", "value", owner, m + n * m + 1)
    capacities = stream.take(m, "capacities", "capacity", owner, n * m + 1)
    requirements = stream.take(n * m, "requirements", "requirement", owner, 1)
    optimum = stream.take(1, "optimum", "stated optimum", owner)[0]
    stream.finish()
    problem = Problem(values, requirements.reshape(m, n), capacities, name=name)
    return [Entry(problem, "sac94", float(optimum) or None)]


def as_text(problems: list[Problem]) -> str:
    """One problem bare, or several under headings. The optimum is written as 0: unknown."""
    lines = []
    for problem in problems:
        if len(problems) > 1:
            name = re.sub(r"[\s#/]+", "_", problem.name) or "unnamed"
            lines += [f"problem {name}", "+" * 29]
        lines.append(f"{problem.m} {problem.n}")
        lines += map(number_line, [problem.values, problem.capacities, *problem.requirements])
        lines += ["", "0"]
    return "\n".join(lines) + "\n"
