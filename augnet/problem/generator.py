"""Generate random problems in the manner of Chu and Beasley."""

import numpy as np

from augnet.base.argument_checks import check_number, check_whole
from augnet.base.limits import check_size
from augnet.errors import SettingsError
from augnet.problem import Problem


def generate(
    items: int = 100, resources: int = 5, *, tightness: float = 0.5, seed: int = 0
) -> Problem:
    """Draw a problem whose values follow its requirements, which makes it hard.

    Requirements are uniform on 1–1000, and a value is the item's mean requirement + 500·U(0, 1).
    All numbers are rounded to whole ones.

    Parameters
    ----------
    items : int, default 100
        The number of items.
    resources : int, default 5
        The number of resources.
    tightness : float, default 0.5
        Each capacity, as a share of what all items need together. It is above 0 and at most 1.
    seed : int, default 0
        The seed of the random numbers.

    Returns
    -------
    Problem
        The same problem for the same arguments.

    Raises
    ------
    SettingsError
        If an argument is out of range.
    LimitError
        If there would be more than 20 million requirements.

    Examples
    --------
    >>> generate(20, 3, seed=1)
    <Problem 'random-3x20-0.5-1': 20 items, 3 resources>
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
