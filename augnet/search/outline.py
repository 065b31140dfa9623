"""The paper's algorithm, from the first epoch to the last. Start reading here."""

from collections.abc import Generator, Iterable

from augnet.learning.protocol import Weights
from augnet.search.run import Packing, Run

Outline = Generator[Weights, Packing, None]


def outline(runs: Iterable[Run]) -> Outline:
    """Yield the weights of each epoch, and be sent the packing that they lead to.

    It does not know who packs. `solve` answers each `yield` at once, and `Simulation` answers it
    one node function at a time.
    """
    for run in runs:  # the first run, then each restart
        weights = run.start()  # ω = 1, so the first epoch is the base heuristic alone
        while not run.stop:
            packing = yield weights  # one epoch: K moves an item a pass, until it is done

            repeat = run.has_seen(packing)
            if repeat:
                run.discard(packing)  # it does not count toward kmax, but the weights move on
            else:
                run.count(packing)

            improved = packing.score > run.best_score
            if improved:
                run.keep(packing)

            run.stop = run.judge()  # everything is packed, KV = UB, or k = kmax
            if not run.stop:
                # Reinforce a gain, backtrack after BF epochs without one, and update every weight.
                weights = run.learn(packing, improved, repeat)


def send_packing(search: Outline, packing: Packing) -> Weights | None:
    """Send the outline a packing, and return the next weights, or None once it is over."""
    try:
        return search.send(packing)
    except StopIteration:
        return None
