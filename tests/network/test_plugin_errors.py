import numpy as np
import pytest

import augnet
from augnet.errors import SettingsError
from augnet.heuristics import Knapsack

PROBLEM = augnet.Problem(
    [9, 1, 30], [[4, 3, 5], [1, 1, 1]], [4, 9], items=["Tent", "Map", "Axe"], resources=["kg", "l"]
)


def failure(trace=False, **options):
    with pytest.raises(SettingsError) as caught:
        augnet.Simulation(PROBLEM, trace=trace, **{"heuristic": "st"} | options).run()
    return caught.value


class Natural:
    def utility(self, item, signal, knapsack):
        pairs = zip(knapsack.needs[item], knapsack.residual_capacity, strict=True)
        return signal / sum(need / room for need, room in pairs)


class Plain(augnet.KnapsackNode):
    def utility(self):
        return super().utility()


@pytest.mark.parametrize("options", [{}, {"trace": True}, {"knapsack_node": Plain}])
def test_the_natural_first_heuristic_is_told_what_went_wrong(options):
    error = failure(heuristic=Natural, **options)
    line = Natural.utility.__code__.co_firstlineno + 2
    for part in ("Natural failed on T2 (Map) in pass 2 of epoch 1", "No kg is left", "ratio("):
        assert part in str(error)
    assert f"(test_plugin_errors.py, line {line})" in str(error)
    assert isinstance(error.__cause__, ZeroDivisionError)


@pytest.mark.parametrize(
    ("utility", "advice"),
    [
        (lambda self, item, signal, knapsack: knapsack.room, "has values, needs"),
        (lambda self, item, signal, knapsack: knapsack.needs[0][2], "count from 0"),
        (lambda self, item, signal, knapsack: signal / knapsack.needs[item], "plain lists"),
        (lambda self, item, signal: signal, "utility(self, item, signal, knapsack)"),
        (lambda self, item, signal, knapsack: np.ones(2), "must return one number"),
        (lambda self, item, signal, knapsack: 1j * signal, "must return one number"),
    ],
)
def test_other_slips_in_a_heuristic(utility, advice):
    message = str(failure(heuristic=type("Mine", (), {"utility": utility})))
    assert "T1 (Tent) in pass 1 of epoch 1" in message
    assert advice in message


def test_a_node_that_fails_or_returns_the_wrong_thing():
    class Fussy(augnet.ItemNode):
        def output(self):
            return super().output() / (self.item != 2 or self.t != 2)

    class Silent(augnet.ItemNode):
        def output(self):
            pass

    assert "Fussy failed on T3 (Axe) in pass 2 of epoch 1: Zero" in str(failure(item_node=Fussy))
    assert "a method of Silent" in str(failure(item_node=Silent))


@pytest.mark.parametrize("engine", ["fast", "network"])
def test_a_rule_that_fails(engine):
    class Forgetful:
        def start(self, context):
            return np.ones(context.problem.n)

        def learn(self, outcome):
            return self.best

    with pytest.raises(SettingsError, match=r"in learn, after epoch 1.*self\.best in start") as e:
        augnet.solve(augnet.example(), strategy=Forgetful, engine=engine)
    assert isinstance(e.value.__cause__, AttributeError)
    Forgetful.start = lambda self, context: context.n
    with pytest.raises(SettingsError, match=r"Forgetful failed in start.*It has problem, bound"):
        augnet.solve(augnet.example(), strategy=Forgetful, engine=engine)


def test_a_fault_of_ours_is_not_laid_at_the_users_door(monkeypatch):
    monkeypatch.setattr(Knapsack, "remove", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        augnet.Simulation(PROBLEM, heuristic="st").run()


class Misspelt:
    def utility(self, item, signal, knapsack):
        return signl  # noqa: F821


class Endless:
    def utility(self, item, signal, knapsack):
        return self.utility(item, signal, knapsack)


class BadRates:
    def utility(self, item, signal, knapsack):
        return signal

    def rates(self, knapsack):
        return room  # noqa: F821


@pytest.mark.parametrize(
    ("heuristic", "part"), [(Misspelt, "on T1"), (Endless, "on T1"), (BadRates, "NameError")]
)
def test_an_error_inside_the_users_code_is_not_blamed_on_its_signature(heuristic, part):
    message = str(failure(heuristic=heuristic, trace=True))
    assert part in message and heuristic.__name__ in message
    assert "takes or returns" not in message


def test_a_heuristic_that_fails_is_not_called_again(capsys):
    class Loud:
        def utility(self, item, signal, knapsack):
            print(item)
            return signal / (item != 1)

    assert "failed on T2" in str(failure(heuristic=Loud))
    assert capsys.readouterr().out == "0\n1\n"
