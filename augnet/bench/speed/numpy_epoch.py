"""Pack an epoch in vectorised NumPy, apart from both engines, as a yardstick for their speed."""

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.problem import Problem


def kmw(problem: Problem, weights: Floats) -> Flags:
    """Pack as KMW does under `tables`. The requirements must be whole numbers above 0."""
    needs, signals = problem.requirements, problem.values * weights
    room, packed = problem.capacities.copy(), np.zeros(problem.n, dtype=bool)
    while (eligible := ~packed & (needs <= room[:, None]).all(axis=0)).any():
        item = np.where(eligible, signals / ((1 / room) @ needs), -np.inf).argmax()
        packed[item] = True
        room -= needs[:, item]
    return packed


def st(problem: Problem, weights: Floats) -> Flags:
    """Pack as ST does under `tables`. The requirements must be whole numbers above 0."""
    needs, signals = problem.requirements, problem.values * weights
    shares = needs / problem.capacities[:, None]
    excess, packed = needs.sum(axis=1) - problem.capacities, np.ones(problem.n, dtype=bool)
    while excess.max() > 0:
        surplus = np.maximum(excess / problem.capacities, 0)
        item = np.where(packed, signals / (surplus @ shares), np.inf).argmin()
        packed[item] = False
        excess -= needs[:, item]
    while (eligible := ~packed & (needs <= -excess[:, None]).all(axis=0)).any():
        item = np.where(eligible, problem.values, -np.inf).argmax()
        packed[item] = True
        excess += needs[:, item]
    return packed
