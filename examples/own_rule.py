"""A learning rule of your own. It runs on either engine, and shows in the trace."""

import numpy as np

import augnet


class DropOne:
    """Go back to the best weights, and halve that of one item in the best packing."""

    def start(self, context):
        self.context = context
        return np.ones(context.problem.n)

    def learn(self, outcome):
        if outcome.improved:
            self.best = outcome
        item = self.context.rng.choice(np.flatnonzero(self.best.packed))
        self.context.note(f"Halve the weight of T{item + 1}.")
        weights = self.best.weights.copy()
        weights[item] /= 2
        return weights


print(augnet.solve(augnet.generate(100, 5), strategy=DropOne(), restarts=0))
simulation = augnet.Simulation(
    augnet.example(), heuristic="kmw", strategy=DropOne(), epochs=3, restarts=0
)
print(simulation.run())
augnet.animate(simulation.trace, level="epoch").save("drop-one.gif")
