"""Draw random problems with named items and small whole numbers."""

from typing import NamedTuple

import numpy as np

from augnet.base.argument_checks import check_whole
from augnet.errors import SettingsError
from augnet.problem import Problem

MOST_ITEMS, MOST_RESOURCES = 12, 4
_VALUES = np.arange(6, 41)
_GREATEST_NEED = 9


class _Theme(NamedTuple):
    resources: str
    items: str


_THEMES = (
    _Theme(
        "kilos litres money hours",
        "Tent Stove Water Food Chair Lantern Rope Blanket Camera Radio Kettle Hammock",
    ),
    _Theme(
        "money days helpers permits",
        "Roof Fence Kitchen Garage Porch Attic Cellar Stairs Windows Chimney Bathroom Patio",
    ),
    _Theme(
        "power space mass cooling",
        "Radar Drill Laser Camera Antenna Sampler Lidar Gyro Beacon Telescope Oven Rover",
    ),
    _Theme(
        "budget staff weeks desks",
        "Audit Survey Website Training Launch Signs Podcast Brochure Fair App Video Contest",
    ),
    _Theme(
        "cpu memory disk network",
        "Search Mail Cache Reports Logs Chat Backup Billing Wiki Maps Photos Calendar",
    ),
    _Theme(
        "water soil compost hours",
        "Beans Herbs Leeks Maize Melons Squash Peas Onions Carrots Kale Radishes Garlic",
    ),
    _Theme(
        "money land workers months",
        "Bridge Library Park Tram Clinic School Pool Market Museum Harbour Theatre Nursery",
    ),
    _Theme(
        "flour butter sugar eggs",
        "Scones Tarts Muffins Waffles Brioche Strudel Cookies Buns Pies Crepes Eclairs Brownies",
    ),
)


def check_shape(
    items: int, resources: int, least: int = 3, most: tuple[int, int] = (MOST_ITEMS, MOST_RESOURCES)
) -> None:
    """Refuse a size that nobody would work by hand."""
    check_whole("items", items, least=1)
    check_whole("resources", resources, least=1)
    if not least <= items <= most[0] or resources > most[1]:
        raise SettingsError(
            f"To be worked by hand, a problem has {least} to {most[0]} items and at most "
            f"{most[1]} resources, not {items} and {resources}."
        )


def draw(rng: np.random.Generator, items: int, resources: int, tightness: float) -> Problem:
    """Draw a problem. No two values are equal, so that a choice by value is never a tie."""
    theme = _THEMES[rng.integers(len(_THEMES))]
    needs = rng.integers(1, _GREATEST_NEED, size=(resources, items), endpoint=True)
    return Problem(
        rng.permutation(_VALUES)[:items],
        needs,
        np.rint(tightness * needs.sum(axis=1)),
        items=rng.permutation(theme.items.split())[:items].tolist(),
        resources=theme.resources.split()[:resources],
    )
