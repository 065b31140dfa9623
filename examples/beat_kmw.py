"""Beat KMW: the starter file of docs/assignment.md. Change `Mine`, then compare again."""

import numpy as np

from augnet.heuristics import ratio


class Mine:
    """In each pass the knapsack node packs the item of greatest utility among those that fit."""

    def utility(self, item, signal, knapsack):
        # `signal` is the item's value times its weight. knapsack.needs[item], knapsack.capacities
        # and knapsack.residual_capacity (the room that is left) have a number for each resource.
        # `ratio` is a division that survives a 0.
        return ratio(signal, sum(knapsack.needs[item]))


class Rule:
    """For the second part: choose the weights of the next epoch. This one learns nothing."""

    def start(self, context):
        self.rng = context.rng  # draw from nothing else, and a seed repeats the run
        return np.ones(context.problem.n)

    def learn(self, outcome):
        # `outcome` has the last epoch's weights, packed, value, improved and repeat.
        return self.rng.uniform(0.5, 1.5, len(outcome.weights))
