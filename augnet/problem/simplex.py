"""A dense simplex method for the LP relaxation, for where SciPy is missing, as in a browser."""

import numpy as np

from augnet.base.arrays import Floats

_TOLERANCE = 1e-11  # the LP is scaled so that no coefficient is above 1
_SMALLEST_PIVOT = 1e-9


def simplex_prices(values: Floats, shares: Floats) -> Floats:
    """Return optimal dual prices of: max values·x, where shares·x ≤ 1 and 0 ≤ x ≤ 1.

    This is the primal simplex method with bounded variables, started from the empty knapsack. The
    variable with the largest gain enters. After a step that gains nothing the lowest number enters
    and leaves instead (Bland's rule), so that the method cannot cycle.
    """
    m, n = shares.shape
    columns = np.hstack([shares, np.eye(m)])  # the items, then a slack for each resource
    costs = np.concatenate([values, np.zeros(m)])
    upper = np.concatenate([np.ones(n), np.full(m, np.inf)])
    basis, at_upper = np.arange(n, n + m), np.zeros(n + m, dtype=bool)
    stalled = False
    while True:
        # Inverting afresh keeps rounding errors from piling up, and m is small.
        inverse = np.linalg.inv(columns[:, basis])
        prices: Floats = costs[basis] @ inverse
        direction = np.where(at_upper, -1.0, 1.0)
        gains = direction * (costs - prices @ columns)
        gains[basis] = 0
        if gains.max() <= _TOLERANCE:
            return np.maximum(prices, 0.0)
        entering = int(np.argmax(gains > _TOLERANCE if stalled else gains))

        levels = inverse @ (1 - columns @ at_upper)
        falls = direction[entering] * (inverse @ columns[:, entering])
        room = np.maximum(np.where(falls > 0, levels, upper[basis] - levels), 0.0)
        moves = np.abs(falls) > _SMALLEST_PIVOT
        steps = np.divide(room, np.abs(falls), out=np.full(m, np.inf), where=moves)
        step = min(steps.min(), upper[entering])
        stalled = step <= _TOLERANCE
        if step == upper[entering]:
            at_upper[entering] = not at_upper[entering]
            continue
        blocking = np.flatnonzero(steps <= step + _TOLERANCE)
        row = blocking[np.argmin(basis[blocking])]
        at_upper[basis[row]], at_upper[entering] = falls[row] < 0, False
        basis[row] = entering
