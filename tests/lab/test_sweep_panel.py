import subprocess
import sys

import pytest
from browser import accessibility_faults
from lab_support import FIRST, PATIENCE, ask
from playwright.sync_api import expect

import augnet
from augnet.lab.config import LabConfig
from augnet.lab.session.session import Session


def sweep(session, **changed):
    request = {"recipe": session.config.recipe, "vary": "", "values": [], "seeds": "3"}
    return ask(session, do="sweep", **request | changed)


@pytest.mark.parametrize(("attempts", "epochs"), [("", 250), ("30", 30)])
def test_strategies_are_compared_at_equal_epochs_and_the_panel_says_so(attempts, epochs):
    session, problem = Session(LabConfig(augnet.example("alpha"))), augnet.example("alpha")
    recipe = session.config.recipe
    recipe = recipe | {"method": recipe["method"] | {"epochs": "3", "attempts": attempts}}
    chart = sweep(session, recipe=recipe, vary="strategy", values=["static", "noise"])["chart"]
    assert f"{epochs} epochs each" in chart["heading"] and "at equal epochs" in chart["sentence"]
    for group in chart["groups"]:
        options = {"heuristic": "kmw", "strategy": group["key"], "attempts": epochs}
        solved = [augnet.solve(problem, seed=seed, **options) for seed in range(3)]
        assert [result[:2] for result in group["results"]] == [[r.seed, r.value] for r in solved]


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"seeds": "many"}, "whole number"),
        ({"seeds": "0"}, "one seed"),
        ({"seeds": "9" * 200}, "1,000 seeds"),
        ({"vary": "epochs"}, "epochs"),
        ({"vary": "alpha", "values": ["-1"]}, "α"),
        ({"vary": "alpha", "values": ["0", "1"]}, "Write 0.1, or for two values 0, 1"),
        ({"vary": "alpha", "values": ["0.01", " 0", "5"]}, "ambiguous"),
        ({"vary": "heuristic", "values": ["mine.py:Mine"]}, "mine.py:Mine"),
    ],
)
def test_a_bad_field_is_named(changed, cause):
    assert cause in sweep(Session(LabConfig(FIRST)), **changed)["error"]


def test_the_lab_sweeps_with_what_a_browser_has():
    script = """
import sys
sys.modules |= dict.fromkeys("scipy numba joblib filelock cloudpickle matplotlib loky".split())
from augnet.lab.config import LabConfig
from augnet.lab.session.session import Session
session, replies = Session(LabConfig(None)), []
request = {"do": "sweep", "recipe": session.config.recipe, "vary": "", "seeds": "1"}
session.execute(request, replies.append)
assert "chart" in replies[0], replies
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_reload_keeps_the_sweep_and_a_click_on_a_result_opens_that_search(user):
    user.press("Was it luck?")
    user.field("Seeds").fill("4")
    user.choose("vary", "alpha")
    user.field("Values").fill("0, 0.01")
    user.press("Run")
    user.reload()
    dots = user.page.locator(".sweep-dot")
    expect(dots).to_have_count(8)
    expect(user.field("Values")).to_have_value("0, 0.01")
    dots.nth(6).click()
    user.wait()
    assert user.page.evaluate("player.level") == "search"
    expect(user.page.locator(".sweep-on-show")).to_have_count(1)
    user.sees("#method", "seed 2, α = 0.01")
    assert not accessibility_faults(user.page)


def test_a_click_on_a_strategys_result_opens_it_with_the_epochs_that_it_had(user):
    user.press("Was it luck?")
    user.field("Seeds").fill("2")
    user.choose("vary", "strategy")
    user.press("Run")
    dots = user.page.locator(".sweep-dot")
    expect(dots).to_have_count(4)
    expect(user.page.locator(".sweep-on-show")).to_have_count(0)
    dots.nth(3).click()
    user.wait()
    expect(user.page.locator(".sweep-on-show")).to_have_count(1)
    method = user.page.evaluate("lab.work.recipe.method")
    assert (method["strategy"], method["seed"], method["attempts"]) == ("noise", "1", "250")
    assert "compared at equal epochs" in user.page.inner_text("#lab-side")


@pytest.mark.slow
def test_stop_keeps_the_results_and_the_sweep_can_go_on(visit):
    user = visit(FIRST)
    user.press("Was it luck?")
    user.field("Seeds").fill("1000")
    user.page.get_by_role("button", name="Run", exact=True).click()
    dots = user.page.locator(".sweep-dot")
    expect(dots.first).to_be_visible()
    user.press("Stop")
    kept = dots.count()
    assert 0 < kept < 1000
    user.press("Go on")
    expect(dots).to_have_count(1000, timeout=1000 * PATIENCE)
