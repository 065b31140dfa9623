"""Turn a problem into the text in the cells of the lab's table, and back."""

from augnet.errors import InputError
from augnet.explain.labels import import_labels
from augnet.io.cell_numbers import numbers_by_mark
from augnet.lab.session import limits
from augnet.lab.session.validation import Data, FieldError, FieldFault, field, listed
from augnet.problem import Problem
from augnet.problem.validation import why_invalid

# A file may hold more than its problem: titles, totals and workings.
MAX_CELLS = 50_000
MAX_ROWS = 2000


def import_greeting() -> Data:
    """Return the limits and the words that the Problem panel needs, for the lab's greeting."""
    items, resources = limits.MAX_ITEMS, limits.MAX_RESOURCES
    return {
        "importing": {
            "limits": {
                "bytes": limits.MAX_UPLOAD_BYTES,
                "cells": MAX_CELLS,
                "items": items,
                "resources": resources,
            },
            "words": import_labels.DIALOG,
            "roles": [[role, role] for role in import_labels.ROLES],
            "pasteTooLarge": import_labels.too_large(import_labels.THE_PASTE, items, resources),
        }
    }


def table_from_problem(problem: Problem) -> Data:
    """Return a problem's table. A row is an item's name, its value and its requirements."""
    limits.check_size(problem.n, problem.m)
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
    resources, capacities = listed(table, "resources", str), listed(table, "capacities", str)
    limits.check_size(len(field(table, "rows", list)), len(resources))
    rows = [listed({"rows": row}, "rows", str) for row in table["rows"]]
    if len(capacities) != len(resources) or any(len(row) != len(resources) + 2 for row in rows):
        raise InputError("The table's rows differ in length.")
    faults: list[FieldFault] = []

    def number(text: str, noun: str, place: str, where: str) -> float:
        try:
            return parse_number(text, noun)
        except InputError as error:
            faults.append(FieldFault(place, f"{where}: {error}."))
            return 0

    columns = [("value", "value"), *((name, "requirement") for name in resources)]
    numbers = [
        [
            number(row[j], noun, f"cell-{i}-{j}", f"{row[0] or f'T{i + 1}'}, {heading}")
            for j, (heading, noun) in enumerate(columns, start=1)
        ]
        for i, row in enumerate(rows)
    ]
    room = [
        number(text, "capacity", f"capacity-{j}", f"Capacity of {resources[j]}")
        for j, text in enumerate(capacities)
    ]
    if faults:
        raise FieldError(faults)
    return Problem(
        [row[0] for row in numbers],
        [[row[j + 1] for row in numbers] for j in range(len(resources))],
        room,
        items=[row[0] for row in rows],
        resources=resources,
        name=field(table, "name", str),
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
