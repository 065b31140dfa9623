"""Generate problems unlike the paper's, to check a method away from the benchmark."""

from collections.abc import Callable

import numpy as np

from augnet.base.arrays import Floats
from augnet.problem import Problem
from augnet.problem.generator import generate


def _half_full(name: str, values: Floats, requirements: Floats, places: int = 0) -> Problem:
    capacities = np.round(requirements.sum(axis=1) / 2, places)
    return Problem(np.round(values, places), requirements, capacities, name=name)


def _uncorrelated(seed: int) -> Problem:
    numbers = np.ceil(1000 * np.random.default_rng(seed).random((11, 500)))
    return _half_full(f"uncorrelated-{seed}", numbers[0], numbers[1:])


def _sparse(seed: int) -> Problem:
    rng = np.random.default_rng(seed)
    needs = np.ceil(1000 * rng.random((50, 500))) * (rng.random((50, 500)) < 0.1)
    return _half_full(f"sparse-{seed}", needs.sum(axis=0) / 5 + 500 * rng.random(500), needs)


def _decimal(seed: int) -> Problem:
    rng = np.random.default_rng(seed)
    needs = np.round(rng.lognormal(size=(10, 250)), 3)
    return _half_full(f"decimal-{seed}", needs.mean(axis=0) + rng.random(250), needs, places=3)


FAMILIES: dict[str, Callable[[int], Problem]] = {
    "50 resources, 250 items": lambda seed: generate(250, 50, seed=seed),
    "100 resources, 500 items": lambda seed: generate(500, 100, seed=seed),
    "10 resources, 2,500 items": lambda seed: generate(2500, 10, seed=seed),
    "100 resources, 2,500 items": lambda seed: generate(2500, 100, seed=seed),
    "one resource, 1,000 items": lambda seed: generate(1000, 1, seed=seed),
    "tight (0.05), 10×500": lambda seed: generate(500, 10, tightness=0.05, seed=seed),
    "uncorrelated, 10×500": _uncorrelated,
    "sparse (90% zeros), 50×500": _sparse,
    "decimal and skewed, 10×250": _decimal,
}
