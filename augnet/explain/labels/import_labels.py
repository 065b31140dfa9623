"""The words of the lab's import dialog, and of its refusals of a file or a paste."""

from augnet.base.number_format import counted

# What a column can be marked as, in the order of the menu.
ROLES = ("name", "value", "resource", "copies", "group", "unused")
# The page fills in what stands in braces.
DIALOG = {
    "title": "Import {name}",
    "review": "Change how it is read…",
    "sheet": "Sheet",
    "range": "Range",
    "rangeExample": "all, or A3:D10",
    "direction": "Items run",
    "down": "down",
    "across": "across",
    "downHelp": "Drag over the table's cells or type its range. Mark what each column holds.",
    "acrossHelp": "Drag over the table's cells or type its range. Mark what each row holds.",
    "layout": "Order of the numbers",
    "layoutExample": "n capacities each(requirements value)",
    "layoutHelp": (
        "Say the order in the words n, m, optimum, values, requirements, capacities, packing and "
        "skip, with each(…) for what repeats with every item. Or read the cells as a table: pick "
        "its range and mark the columns."
    ),
    "encoding": "Encoding",
    "encodingExample": "cp1250",
    "cells": "The cells of the file",
    "columnRole": "Column {name} holds",
    "rowRole": "Row {name} holds",
    "capacities": "Capacities",
    "capacity": "Limit on {name}",
    "result": "The problem that results",
    "command": "The same on the command line",
    "copy": "Copy",
    "reset": "Start again",
    "cancel": "Cancel",
    "use": "Use this problem",
    "several": "It holds {count} problems: ",
    "unreadable": "{name} cannot be read. Is it a folder?",
    "uploadTooLarge": "{name} is too large: the lab takes files of up to {size} MiB.",
}
THE_PASTE = "What you pasted"
PICK_THE_RANGE = "Pick the range of the table to read."


def mark_the_values(is_across: bool) -> str:
    """Ask for the column of values, or the row if the items run across."""
    return f"Mark the {'row' if is_across else 'column'} that holds each item's value."


def mark_a_resource(is_across: bool) -> str:
    """Ask for a column of requirements, or a row if the items run across."""
    part = "row" if is_across else "column"
    return f"Mark at least one {part} as a resource, such as the weight or the cost."


def too_large(what: str, items: int, resources: int) -> str:
    """Say that a file or a paste is past the lab's limits."""
    return (
        f"{what} is too large. The lab takes up to {items} items and {resources} resources. "
        "augnet solve takes more."
    )


def type_capacities(names: list[str]) -> str:
    """Ask for the capacities that a file does not give."""
    shown = ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")
    return f"The file gives no capacity for {shown}. Fill in Capacities, or change the marks."


def bad_capacity(name: str, cause: str) -> str:
    """Say why a capacity that was typed cannot be used."""
    return f"Capacity of {name}: {cause}."


def problem_size(items: int, resources: int, problems: int) -> str:
    """Say how large the problem is that a file gives."""
    size = f"{counted(items, 'item')} and {counted(resources, 'resource')}"
    return f"{size}, in the first of {problems:,} problems" if problems > 1 else size


def first_problems_only(problems: int, shown: int) -> str:
    """Say that only some of a file's problems are offered."""
    return f"Of its {problems:,} problems, the first {shown} are here."


def choose_method(heuristic: str) -> str:
    """Say which method shows what an example teaches."""
    return f"To see that, choose {heuristic} under Method."


def incomplete_upload(name: str) -> str:
    """Say that a file was damaged on its way from the page."""
    return f"{name} did not arrive whole. Try it again."
