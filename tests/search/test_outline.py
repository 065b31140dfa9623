import sys
from functools import partial

import pytest
from support import ENGINES

import augnet
from augnet.search import outline


def simulate(problem, **options):
    return augnet.Simulation(problem, **options).run()


@pytest.mark.parametrize("driver", [*(partial(augnet.solve, engine=e) for e in ENGINES), simulate])
@pytest.mark.parametrize("options", [{"epochs": 3}, {"strategy": "evolve", "epochs": 50}])
def test_both_drivers_run_the_outline(driver, options):
    called, search = set(), partial(driver, augnet.example("first"), restarts=0, **options)
    search()  # so that no compiler runs under the profiler
    sys.setprofile(lambda frame, *_: called.add(frame.f_code))
    try:
        search()
    finally:
        sys.setprofile(None)
    assert outline.outline.__code__ in called


def test_a_stop_within_a_batch_keeps_the_epochs_that_finished():
    simulation = augnet.Simulation(augnet.example("first"), strategy="evolve", epochs=400)
    for _ in range(3):
        simulation.run_epoch()
    simulation.stop()
    result = simulation.result
    assert (result.attempts, result.stop_reason, len(result.runs)) == (3, "interrupted", 1)
    assert result.value == simulation.trace.state_at(-1).best_value
