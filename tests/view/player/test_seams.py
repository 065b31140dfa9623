"""What the lab builds on: a page that starts empty, takes new scripts, and tells of clicks."""

from browser import press
from support import simulated

import augnet
from augnet.explain.storyboard import Story
from augnet.network import events
from augnet.view.player.page import build_page
from augnet.view.player.page_data import build_map_data, build_page_data

FIRST = Story(simulated(augnet.example("first")).trace)
LISTENER = """
window.heard = [];
player.addEventListener("map", (event) => heard.push(event.detail));
document.body.prepend(document.createElement("input"));
"""


def load(page, script):
    return page.evaluate("(script) => (player.load(script), player.position)", script)


def test_a_new_script_keeps_the_level_and_the_place(page):
    page.set_content(build_page(None))
    load(page, build_page_data(FIRST))
    press(page, "i", "s", "ArrowLeft")
    before = page.evaluate("player.position")
    assert isinstance(FIRST.trace[before["event"]], events.KnapsackInput)
    assert (before["level"], before["k"], before["t"]) == ("signal", 4, 3)

    other = Story(simulated(augnet.generate(14, 2), epochs=5).trace, prove=False)
    assert load(page, build_page_data(other, detailed=()))["k"] <= len(other.epochs)
    after = load(page, build_page_data(other, detailed=[4]))
    assert isinstance(other.trace[after["event"]], events.KnapsackInput)
    assert (after["level"], after["k"], after["t"]) == ("signal", 4, 3)


def test_added_code_hears_of_clicks_and_typing_moves_nothing(page):
    page.set_content(build_page(build_page_data(FIRST, ()), scripts=[LISTENER]))
    page.evaluate("(map) => player.setMap(map)", build_map_data(FIRST))
    page.click("#map-switch")
    page.click("#map")
    [point] = page.evaluate("heard")
    assert point["items"] == [3, 1]
    assert all(1 < weight < 1.4 for weight in point["weights"])
    page.type("input", "esp q")
    assert page.evaluate("[player.level, player.position.kind]") == ["pass", "start"]
