"""Bin packing as an Augmented Neural Network, built from the public names of augnet.network.

This is our own formulation. The paper has only the knapsack.

    layer 0   I         the initial node, which keeps the clock
    layer 1   T1 … Tn   an item offers its size until it is packed
    layer 2   B1 … Bm   a bin reports the room that it has left
    layer 3   F         the final node puts one item into one bin in each pass

F takes the item with the largest size times weight, and the first bin that has room for it. With
every weight at 1 that is first-fit decreasing. Learning then bends the sizes that F ranks by.

    python bin_packing.py                  a small problem, traced and animated
    python bin_packing.py binpack1.txt 50  an OR-Library file, with 50 epochs for each problem
"""

import math
import sys
from pathlib import Path

import networkx as nx

import augnet
from augnet.network import Control, InitialNode, NetworkSimulation, Node

ITEMS, BINS = 1, 2  # the layers


class Item(Node):
    """Its state is 1 while it waits, and 0 once F has packed it."""

    def __init__(self, size):
        self.size = size

    def input(self):
        return self.incoming["F"]["signal"]

    def activation(self):
        if self.t == 1:  # a new epoch
            return 1
        return 0 if self.received else self.state

    def output(self):
        return self.state * self.size


class Bin(Node):
    """Its state is the room that it has left. It hears from F the size of what is put in."""

    def __init__(self, capacity):
        self.capacity = capacity

    def input(self):
        return self.incoming["F"]["signal"]

    def activation(self):
        return self.capacity if self.t == 1 else self.state - self.received

    def output(self):
        return self.state


class Final(Node):
    """Its state is the move of this pass: an item, and the bin that it goes into."""

    def input(self):
        return self.signals(ITEMS), self.signals(BINS)  # the weighted sizes, and the rooms

    def activation(self):
        if self.t == 1:
            self.contents = {}
        offers, rooms = self.received
        item = max(offers, key=offers.get)
        self.size = self.incoming[item]["signal"]  # what must fit is the size itself
        place = next(name for name, room in rooms.items() if room >= self.size)
        self.contents.setdefault(place, []).append(self.size)
        return item, place

    def output(self):
        item, place = self.state
        all_packed = self.t == len(self.received[0])
        follows = Control.NEXT_EPOCH if all_packed else Control.NEXT_PASS
        return {item: 1, place: self.size, "I": follows}


def enough_bins(sizes, capacity):
    """First fit leaves at most one bin half empty, in whatever order it takes the items."""
    return min(len(sizes), math.ceil(2 * sum(sizes) / capacity))


def build(sizes, capacity):
    graph = nx.DiGraph(name="Bin packing")
    graph.add_node("I", node=InitialNode(), layer=0)
    graph.add_node("F", node=Final(), layer=3)
    graph.add_edge("F", "I")
    for i, size in enumerate(sizes, start=1):
        graph.add_node(f"T{i}", node=Item(size), layer=ITEMS)
        graph.add_edges_from([("I", f"T{i}"), ("F", f"T{i}")])
        graph.add_edge(f"T{i}", "F", weight=1)
    for j in range(1, enough_bins(sizes, capacity) + 1):
        graph.add_node(f"B{j}", node=Bin(capacity), layer=BINS)
        graph.add_edges_from([("I", f"B{j}"), (f"B{j}", "F"), ("F", f"B{j}")])
    return graph


def simulation_of(sizes, capacity, **options):
    if not all(0 < size <= capacity for size in sizes):
        raise ValueError("Every size must be above 0, and fit into an empty bin.")
    return NetworkSimulation(
        build(sizes, capacity),
        cost=lambda nodes: len(nodes["F"].contents),
        solution=lambda nodes: sorted(map(sorted, nodes["F"].contents.values())),
        bound=math.ceil(sum(sizes) / capacity),
        **options,
    )


def read_problems(path):
    """Yield the name, the sizes and the capacity of each problem in an OR-Library file."""
    words = iter(Path(path).read_text().split())
    for _ in range(int(next(words))):
        name, capacity, count, _best_known = (next(words) for _ in range(4))
        yield name, [float(next(words)) for _ in range(int(count))], float(capacity)


def benchmark(path, epochs):
    rows = []
    print("problem   first   best  bound")
    for name, sizes, capacity in read_problems(path):
        simulation = simulation_of(sizes, capacity, attempts=epochs, trace=False)
        best = simulation.run()
        rows.append((simulation.epochs[0].value, best.value, simulation.bound))
        print(f"{name:8}", *(f"{bins:6.0f}" for bins in rows[-1]), flush=True)
    print(f"{'in all':8}", *(f"{sum(column):6.0f}" for column in zip(*rows, strict=True)))


def demonstrate():
    simulation = simulation_of([5, 4, 4, 3, 2, 2], 10, alpha=0.005)
    simulation.run()
    print(simulation.trace, simulation, sep="\n")
    augnet.animate(simulation).save("bin-packing.gif")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        benchmark(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 50)
    else:
        demonstrate()
