"""Turn a problem into the text in the cells of the lab's table, and back."""

from augnet.base.number_format import counted
from augnet.base.typed_data import Data, call_with
from augnet.errors import InputError, LimitError
from augnet.io.cell_numbers import numbers_by_mark
from augnet.lab.session import limits
from augnet.problem import Problem
from augnet.problem.validation import why_invalid


class FieldError(InputError):
    """Some fields of the page cannot be used. `faults` has the cause of each, by its name."""

    def __init__(self, faults: dict[str, str]) -> None:
        more = f" ({len(faults) - 1:,} more are marked.)" if len(faults) > 1 else ""
        super().__init__(next(iter(faults.values())) + more)
        self.faults = faults


def table_from_problem(problem: Problem) -> Data:
    """Return a problem's table. A row is an item's name, its value and its requirements."""
    _check_size(problem.n, problem.m)
    data = problem.to_dict()
    rows = zip(problem.items, data["values"], *data["requirements"], strict=True)
    return {
        "name": problem.name,
        "resources": list(problem.resources),
        "rows": [[str(cell) for cell in row] for row in rows],
        "capacities": [str(capacity) for capacity in data["capacities"]],
    }


def problem_from_table(table: Data) -> Problem:
    """Return the problem in a table, or raise a `FieldError` that names every bad cell."""
    return call_with(_problem, table)


def _problem(
    name: str, resources: list[str], rows: list[list[str]], capacities: list[str]
) -> Problem:
    _check_size(len(rows), len(resources))
    if len(capacities) != len(resources) or any(len(row) != len(resources) + 2 for row in rows):
        raise InputError("The table's rows differ in length.")
    faults: dict[str, str] = {}

    def number(text: str, noun: str, place: str, where: str) -> float:
        try:
            return parse_number(text, noun)
        except InputError as error:
            faults[place] = f"{where}: {error}."
            return 0

    columns = [("value", "value"), *((heading, "requirement") for heading in resources)]
    items = [row[0] for row in rows]
    values, *needs = (
        [
            number(row[j], noun, f"cell-{i}-{j}", f"{row[0] or f'T{i + 1}'}, {heading}")
            for i, row in enumerate(rows)
        ]
        for j, (heading, noun) in enumerate(columns, start=1)
    )
    room = [
        number(text, "capacity", f"capacity-{j}", f"Capacity of {resources[j]}")
        for j, text in enumerate(capacities)
    ]
    if faults:
        raise FieldError(faults)
    return Problem(values, needs, room, items=items, resources=resources, name=name)


def _check_size(items: int, resources: int) -> None:
    if items > limits.MAX_ITEMS or resources > limits.MAX_RESOURCES:
        raise LimitError(
            f"The lab takes up to {limits.MAX_ITEMS} items and {limits.MAX_RESOURCES} resources, "
            f"and this problem has {counted(items, 'item')} and {counted(resources, 'resource')}. "
            "augnet solve takes more."
        )


def parse_number(text: str, noun: str) -> float:
    """Read a number of 0 or more as people type one, with either decimal mark if it is clear."""
    text = text.strip()
    found = numbers_by_mark(text)
    if not text:
        raise InputError("it is empty; type a number")
    if not found:
        raise InputError(f'"{text[:40]}" is not a number')
    if "," in text and len(set(found.values())) > 1:
        raise InputError(f'"{text}" is ambiguous; write {found["."]} or {found[","]}')
    number = found["."] if "." in found else found[","]
    if fault := why_invalid(number, noun):
        raise InputError(fault)
    return number
