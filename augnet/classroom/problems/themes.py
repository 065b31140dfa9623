"""Draw random problems with named items and small whole numbers."""

import numpy as np

from augnet.base.argument_checks import check_whole
from augnet.errors import SettingsError
from augnet.problem import Problem

_VALUES = np.arange(6, 41)
_GREATEST_NEED = 9
# Each theme's resources, and its items.
_THEMES = (
    (
        "kilos litres money hours",
        "Tent Stove Water Food Chair Lantern Rope Blanket Camera Radio Kettle Hammock",
    ),
    (
        "money days helpers permits",
        "Roof Fence Kitchen Garage Porch Attic Cellar Stairs Windows Chimney Bathroom Patio",
    ),
    (
        "power space mass cooling",
        "Radar Drill Laser Camera Antenna Sampler Lidar Gyro Beacon Telescope Oven Rover",
    ),
    (
        "budget staff weeks desks",
        "Audit Survey Website Training Launch Signs Podcast Brochure Fair App Video Contest",
    ),
    (
        "cpu memory disk network",
        "Search Mail Cache Reports Logs Chat Backup Billing Wiki Maps Photos Calendar",
    ),
    (
        "water soil compost hours",
        "Beans Herbs Leeks Maize Melons Squash Peas Onions Carrots Kale Radishes Garlic",
    ),
    (
        "money land workers months",
        "Bridge Library Park Tram Clinic School Pool Market Museum Harbour Theatre Nursery",
    ),
    (
        "flour butter sugar eggs",
        "Scones Tarts Muffins Waffles Brioche Strudel Cookies Buns Pies Crepes Eclairs Brownies",
    ),
)


def check_shape(items: int, resources: int, least: int, most: tuple[int, int]) -> None:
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
    resource_names, item_names = _THEMES[rng.integers(len(_THEMES))]
    needs = rng.integers(1, _GREATEST_NEED, size=(resources, items), endpoint=True)
    return Problem(
        rng.permutation(_VALUES)[:items],
        needs,
        np.rint(tightness * needs.sum(axis=1)),
        items=rng.permutation(item_names.split())[:items].tolist(),
        resources=resource_names.split()[:resources],
    )
