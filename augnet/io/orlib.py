"""OR-Library's format: `n m optimum`, the values, the matrix, then the capacities."""

from dataclasses import replace

from augnet.io.entry import Entry
from augnet.io.stream import Stream, number_line
from augnet.problem import Problem


def parse_single(stream: Stream, name: str) -> list[Entry]:
    """One problem, with no count before it."""
    entry = _problem(stream, name, "the problem")
    stream.finish()
    return [entry]


def parse_counted(stream: Stream, name: str) -> list[Entry]:
    """A count, then that many problems."""
    count = stream.count("problems", "the file")
    entries = [
        _problem(stream, name, f"problem {i + 1} of {count}" if i else "the first problem")
        for i in range(count)
    ]
    stream.finish()
    if count == 1:
        return entries
    # A set of one size gets Chu and Beasley's names, such as 5.100-00.
    sizes = {f"{entry.problem.m}.{entry.problem.n}" for entry in entries}
    prefix = sizes.pop() if len(sizes) == 1 else name
    return [
        replace(entry, problem=entry.problem.renamed(f"{prefix}-{index:02d}"))
        for index, entry in enumerate(entries)
    ]


def as_text(problems: list[Problem]) -> str:
    """The problems with a leading count. The optimum is written as 0: unknown."""
    lines = [str(len(problems))]
    for problem in problems:
        lines.append(f"{problem.n} {problem.m} 0")
        lines += map(number_line, [problem.values, *problem.requirements, problem.capacities])
    return "\n".join(lines) + "\n"


def _problem(stream: Stream, name: str, owner: str) -> Entry:
    n, m = stream.count("items", owner), stream.count("resources", owner)
    optimum = stream.take(1, "header", "stated optimum", owner)[0]
    stream.expect(n, m, owner)
    values = stream.take(n, "values", "value", owner, n * m + m)
    requirements = stream.take(n * m, "requirements", "requirement", owner, m)
    capacities = stream.take(m, "capacities", "capacity", owner)
    problem = Problem(values, requirements.reshape(m, n), capacities, name=name)
    return Entry(problem, "orlib", float(optimum) or None)
