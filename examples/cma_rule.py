"""A library's optimiser as the learning rule: CMA-ES joins the race. It needs `pip install cmaes`.

CMA-ES proposes the logarithms of the weights, and is told the value that each proposal packed.
From the command line: augnet plot mine.csv --kind race --strategy static,noise,cma_rule.py:CMAES
"""

import numpy as np
from cmaes import SepCMA

import augnet
from augnet.bench import SeedSweep
from augnet.view import plots


class CMAES:
    """Ask the optimiser for each epoch's weights, and tell it how each generation did."""

    def start(self, context):
        n, seed = context.problem.n, context.rng.integers(2**31)
        self.optimiser, self.generation = SepCMA(np.zeros(n), sigma=5 / n, seed=seed), []
        return np.ones(n)

    def learn(self, outcome):
        self.generation.append((np.log(outcome.weights), -outcome.value))  # it minimises
        if len(self.generation) == self.optimiser.population_size:
            self.optimiser.tell(self.generation)
            self.generation = []
        return np.exp(self.optimiser.ask())


if __name__ == "__main__":
    strategies = ["static", "noise", "elite", CMAES]
    sweep = SeedSweep.race(augnet.generate(250, 10), strategies, seeds=range(10))
    sweep.run()
    print(sweep.summary().sentence)
    plots.race(sweep.summary()).figure.savefig("race.png")
