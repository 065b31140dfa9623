"""Packing by hand in the lab."""

import pytest
from lab_support import (
    FIRST,
    TENT,
    WATER,
    ask,
)
from playwright.sync_api import expect

import augnet
from augnet.explain.storyboard import Story
from augnet.lab.session.config import LabConfig
from augnet.lab.session.job import CommandJob
from augnet.lab.session.session import Session


def test_beat_the_network(user):
    user.press("Beat the network")
    expect(user.page.locator("#player")).to_be_hidden()
    assert "80" not in user.page.inner_text("body")
    cards = user.page.locator(".lab-card")
    for item in (0, TENT, 4):
        cards.nth(item).click()
    user.sees(".lab-beat", "24 of 20: too much")
    expect(user.page.locator(".lab-main")).to_be_disabled()
    for item in (4, WATER):
        cards.nth(item).click()
    user.sees(".lab-beat", "Worth 78. It is full.")
    user.press("Done: how did I do?")
    user.sees(".lab-beat", "You beat greedy, and fell short of the network. The optimum is 2 more")
    expect(user.page.locator(".lab-bars b")).to_have_text(["78", "75", "80", "80"])


@pytest.mark.parametrize(("name", "strategy"), [("disagree", "static"), ("first", "evolve")])
def test_the_contest_and_the_player_agree_on_greedy(name, strategy):
    opening = LabConfig(
        augnet.example(name), {"heuristic": "both", "strategy": strategy, "epochs": 8}
    )
    session = Session(opening)
    _, greedy, *_ = ask(session, do="reveal", recipe=opening.recipe, packed=[])["standings"]
    assert (
        float(greedy["value"])
        == Story(session.run_of(opening.recipe, CommandJob(print)).trace).verdict.greedy
    )


def test_a_packing_that_does_not_fit_is_refused():
    config = LabConfig(FIRST)
    reply = ask(Session(config), do="reveal", recipe=config.recipe, packed=[0, 1, 2, 3, 4, 5])
    assert "does not fit" in reply["error"]
