"""The built-in problems: small, made up, and each showing one thing at the default seed."""

from dataclasses import dataclass

from augnet.base.argument_checks import check_choice
from augnet.problem import Problem
from augnet.problem.generator import generate


@dataclass(frozen=True)
class Example:
    """A problem, what it teaches, and a command that shows it."""

    problem: Problem
    teaches: str
    command: str


def _example(
    name: str, limits: dict[str, int], items: dict[str, tuple[int, ...]], teaches: str, command: str
) -> Example:
    """Build an example from items that are each a value followed by the requirements."""
    values, *needs = zip(*items.values(), strict=True)
    problem = Problem(values, needs, [*limits.values()], items=items, resources=limits, name=name)
    return Example(problem, teaches, command)


_EXAMPLES = [
    _example(
        "first",
        {"weight": 18, "volume": 20},
        {
            "Sleeping bag": (25, 1, 7),
            "Water": (24, 5, 2),
            "Chair": (12, 8, 7),
            "Tent": (29, 7, 9),
            "Stove": (21, 8, 8),
            "Food": (26, 5, 3),
        },
        "Greedy misses, and the search finds the optimum.",
        "augnet trace first",
    ),
    _example(
        "rucksack",
        {"kg": 10, "litres": 20},
        {
            "Sleeping bag": (14, 1, 12),
            "Tent": (48, 6, 12),
            "Water": (35, 5, 4),
            "Food": (18, 3, 6),
            "Stove": (7, 3, 8),
        },
        "The lesson's problem: greedy shuts out the tent, and one weight lets it in.",
        "augnet trace rucksack --epochs 2",
    ),
    _example(
        "worked",
        {"money": 10, "time": 13},
        {
            "Paint": (13, 1, 1),
            "Roof": (30, 2, 8),
            "Fence": (7, 4, 4),
            "Kitchen": (23, 4, 5),
            "Garage": (24, 9, 8),
        },
        "Small enough to work by hand, under both heuristics and both readings.",
        "augnet trace worked --strategy none --level signal",
    ),
    _example(
        "disagree",
        {"power": 15, "space": 20},
        {
            "Radar": (22, 7, 7),
            "Drill": (25, 9, 9),
            "Laser": (16, 8, 1),
            "Camera": (14, 2, 5),
            "Antenna": (21, 5, 8),
            "Sampler": (13, 1, 6),
        },
        "KMW and ST reach different packings.",
        "augnet trace disagree --heuristic both --strategy none",
    ),
    _example(
        "scarce",
        {"weight": 10, "volume": 10},
        {
            "Anvil": (30, 7, 1),
            "Books": (18, 3, 2),
            "Pillows": (20, 1, 5),
            "Coats": (16, 2, 4),
            "Lamp": (9, 4, 3),
        },
        "A resource that turns scarce reorders G in the middle of an epoch.",
        "augnet trace scarce --strategy none",
    ),
    _example(
        "refill",
        {"budget": 25, "staff": 17},
        {
            "Audit": (13, 8, 4),
            "Survey": (14, 5, 6),
            "Website": (21, 9, 7),
            "Training": (22, 6, 8),
            "Launch": (26, 9, 9),
            "Signs": (13, 6, 3),
        },
        "ST removes too much, and the refill wins it back.",
        "augnet trace refill --heuristic st --strategy none",
    ),
    _example(
        "backtrack",
        {"cpu": 22, "memory": 20},
        {
            "Search": (21, 6, 7),
            "Mail": (20, 8, 8),
            "Cache": (16, 5, 9),
            "Reports": (14, 7, 4),
            "Logs": (7, 5, 1),
            "Chat": (18, 7, 7),
        },
        "The weights drift to no purpose, and a backtrack pays.",
        "augnet trace backtrack --level epoch",
    ),
    _example(
        "bound",
        {"water": 18, "soil": 16},
        {
            "Beans": (15, 5, 4),
            "Herbs": (11, 2, 5),
            "Leeks": (12, 5, 5),
            "Maize": (18, 7, 8),
            "Melons": (13, 9, 3),
            "Squash": (20, 4, 9),
        },
        "KV reaches the bound, which proves it optimal and stops the search.",
        "augnet trace bound --level epoch",
    ),
    Example(
        generate(20, 3, seed=1).renamed("alpha"),
        "Too small an α stalls, and too large an α turns the ranking into noise.",
        "augnet trace alpha --epochs 10 --alpha 0.1 --level epoch",
    ),
    Example(
        generate(40, 5, seed=6).renamed("race"),
        "Weights drawn at random, with no memory, do at least as well as the paper's rule.",
        "augnet trace race --strategy noise --level epoch",
    ),
    Example(
        generate(80, 4, seed=2).renamed("core"),
        "Our extension: LP prices fix most items, and a population searches the rest.",
        "augnet trace core --strategy evolve --best",
    ),
]
EXAMPLES = {each.problem.name: each for each in _EXAMPLES}


def example(name: str = "first") -> Problem:
    """Return a built-in problem.

    Parameters
    ----------
    name : str, default "first"
        One of the names that `augnet examples` lists.

    Returns
    -------
    Problem

    Raises
    ------
    SettingsError
        If there is no example of that name.

    Examples
    --------
    >>> example("rucksack").items
    ('Sleeping bag', 'Tent', 'Water', 'Food', 'Stove')
    """
    check_choice("example", name, EXAMPLES)
    return EXAMPLES[name].problem
