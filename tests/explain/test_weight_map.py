import numpy as np
import pytest
from support import simulated

import augnet
from augnet.errors import SettingsError
from augnet.explain.storyboard import Story
from augnet.explain.weight_map import weight_map
from augnet.heuristics import KMW
from augnet.search import record_of

FIRST = augnet.example("first")


def test_the_rucksack_has_four_regions():
    found = weight_map(record_of(simulated(FIRST).trace))
    assert (found.items, found.low, found.high) == ((3, 1), 0.2, 2.4)
    assert sorted({region.value for region in found.regions}) == [72, 75, 78, 80]
    assert found.path[0].at == (1, 1) and "held at 1" in found.caption


def test_the_axes_are_the_rivals_of_the_result_and_not_of_the_last_step():
    story = Story(simulated(FIRST, strategy="dynamic", epochs=9).trace, prove=False)
    assert story.change(story.best).left != story.best_change().left == (1,)
    assert weight_map(record_of(story.trace)).items == (3, 1)


@pytest.mark.parametrize("reading", ["tables", "printed"])
@pytest.mark.parametrize("heuristic", ["kmw", "st", "priced"])
@pytest.mark.parametrize("n", [7, 10, 20])
def test_an_epoch_in_a_region_packs_what_it_says(n, heuristic, reading):
    problem, options = augnet.generate(n, 2, seed=n), {"heuristic": heuristic, "reading": reading}
    found = weight_map(record_of(simulated(problem, epochs=2, bf=2, **options).trace))
    assert sum(region.share for region in found.regions) == pytest.approx(1)
    rng = np.random.default_rng(0)
    for region in found.regions:
        for polygon in region.polygons[: 4 if n < 20 else 1]:
            point = rng.dirichlet(np.ones(len(polygon))) @ np.array(polygon)
            if n == 20:  # sampled at the centres of its cells
                point = np.array(polygon[0]) + (found.high - found.low) / 128
            simulation = augnet.Simulation(problem, strategy="none", trace=False, **options)
            for item, weight in (
                dict(enumerate(found.held)) | dict(zip(found.items, point, strict=True))
            ).items():
                simulation.set_weight(item, weight)
            assert tuple(np.flatnonzero(simulation.run().x)) == region.packed


def test_a_heuristic_of_your_own_needs_its_settings():
    class Mine:
        def utility(self, item, signal, knapsack):
            return KMW().utility(item, signal, knapsack)

    simulation = simulated(FIRST, heuristic=Mine())
    story = Story(simulation.trace)
    with pytest.raises(SettingsError, match="only names it"):
        weight_map(record_of(story.trace))
    found = weight_map(record_of(story.trace), ["tent", "2"], simulation.settings)
    assert {region.value for region in found.regions} >= {75, 80}


@pytest.mark.parametrize("items", [["T4"], ["T4", "tent"], ["T4", "T9"], "T4", [0, 6]])
def test_bad_items(items):
    with pytest.raises(SettingsError):
        weight_map(record_of(simulated(FIRST).trace), items)


def test_an_epoch_that_the_slice_would_misplace_is_not_drawn():
    story = Story(simulated(FIRST).trace)
    found = weight_map(record_of(story.trace), story.best_change().map_items)
    assert story.trace.epoch(5).value == 78  # its two weights lie in the region of 80
    assert [point.k for point in found.path] == [1, 2, 3, 4] and "1 epoch" in found.caption
