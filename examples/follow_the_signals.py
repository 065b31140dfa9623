"""Pause the network, read its edges, change a signal, and see what follows."""

import augnet
from augnet.network.events import ItemOutput, KnapsackActivation

simulation = augnet.Simulation(augnet.example("worked"), heuristic="kmw", strategy="none")
simulation.run(until=lambda event: isinstance(event, ItemOutput) and event.item == 4)
for item, _, edge in simulation.graph.in_edges("K", data=True):
    print(f"{item} → K carries {edge['name']} = {edge['signal']}, with ω = {edge['weight']}")

simulation.set_signal("T4", "K", 100)  # the kitchen shouts
simulation.run(until=KnapsackActivation)
print(simulation.trace.explain(-1))
print(simulation.run())
