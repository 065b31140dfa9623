"""Random problems in the manner of Chu and Beasley."""

import numpy as np

from augnet.base.argument_checks import check_number, check_whole
from augnet.base.limits import check_size
from augnet.errors import SettingsError
from augnet.problem import Problem


def generate(
    items: int = 100, resources: int = 5, *, tightness: float = 0.5, seed: int = 0
) -> Problem:
    """Draw a problem whose values follow its requirements, which makes it hard.

    Requirements are uniform on 1–1000, a value is the item's mean requirement + 500·U(0, 1), and
    a capacity is `tightness` × what all items need together. All are rounded to whole numbers.
    """
    check_whole("items", items, least=1)
    check_whole("resources", resources, least=1)
    check_whole("seed", seed, least=0)
    check_number("tightness", tightness)
    if not 0 < tightness <= 1:
        raise SettingsError(f"tightness must be above 0 and at most 1, not {tightness}.")
    check_size(items, resources)
    rng = np.random.default_rng(seed)
    requirements = rng.integers(1, 1000, size=(resources, items), endpoint=True)
    values = np.rint(requirements.mean(axis=0) + 500 * rng.random(items))
    capacities = np.rint(tightness * requirements.sum(axis=1))
    name = f"random-{resources}x{items}-{tightness:g}-{seed}"
    return Problem(values, requirements, capacities, name=name)
