"""A heuristic of your own, traced and animated with no change to the package."""

import augnet
from augnet.heuristics import ratio
from augnet.view import text


class Bottleneck:
    """Judge an item by the one resource of which it would take the largest share."""

    name = "bottleneck"
    formula = "IFK{i} / max(A{i}j / RCj)"

    def utility(self, item, signal, knapsack):
        pairs = zip(knapsack.needs[item], knapsack.residual_capacity, strict=True)
        return ratio(signal, max((ratio(need, room) for need, room in pairs if need), default=0))


simulation = augnet.Simulation(augnet.example("disagree"), heuristic=Bottleneck(), strategy="none")
print(simulation.run())
print(text.as_text(simulation.trace))
augnet.animate(simulation.trace).save("bottleneck.gif")
