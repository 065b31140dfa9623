"""What the lab builds on: a page that starts empty, takes new scripts, and tells of clicks."""

from browser import page, press
from support import simulated

import augnet
from augnet.explain.storyboard import Story
from augnet.network import events
from augnet.view.player.live import opening_data
from augnet.view.player.page import build_page, bundle
from augnet.view.player.page_data import build_map_data

__all__ = ["page"]  # a tab for each test, since a used one loses drags after `set_content`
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
    load(page, opening_data(FIRST.trace, {"k": 4}))
    press(page, "i", "s", "ArrowLeft")
    before = page.evaluate("player.position")
    assert isinstance(FIRST.trace[before["event"]], events.KnapsackInput)
    assert (before["level"], before["k"], before["t"]) == ("signal", 4, 3)

    other = Story(simulated(augnet.generate(14, 2), epochs=5).trace, prove=False)
    assert load(page, opening_data(other.trace, {}))["k"] <= len(other.epochs)
    after = load(page, opening_data(other.trace, {"k": 4, "passes": True}))
    assert isinstance(other.trace[after["event"]], events.KnapsackInput)
    assert (after["level"], after["k"], after["t"]) == ("signal", 4, 3)


def test_added_code_hears_of_clicks_and_typing_moves_nothing(page):
    page.set_content(build_page(opening_data(FIRST.trace, {}), scripts=[LISTENER]))
    page.evaluate("(map) => player.setMap(map)", build_map_data(FIRST.record))
    page.click("#map-switch")
    page.click("#map")
    [point] = page.evaluate("heard")
    assert point["items"] == [3, 1]
    assert all(1 < weight < 1.4 for weight in point["weights"])
    page.type("input", "esp q")
    assert page.evaluate("[player.level, player.position.kind]") == ["pass", "start"]


def test_a_weight_is_dragged_on_its_edge_by_pointer_and_by_key(page):
    page.set_content(build_page(None))
    page.evaluate("""() => {
      window.heard = [];
      player.editable = true;
      player.addEventListener("weight", (event) => heard.push(event.detail));
    }""")
    data = opening_data(FIRST.trace, {})
    load(page, data)
    box = page.locator("[data-weight='3']").bounding_box()
    y = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + box["width"] / 3, y)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, y)
    load(page, data)  # a new picture must not end the drag
    page.mouse.move(box["x"] + box["width"] + 80, y + 60)
    page.mouse.up()
    press(page, "ArrowLeft")
    assert page.evaluate("heard.slice(-3)") == [
        {"item": 3, "value": 3, "dragging": True},
        {"item": 3, "value": 3, "dragging": False},
        {"item": 3, "value": 2.95, "dragging": False},
    ]
    assert page.locator(".on-edge").all_text_contents() == ["1", "1", "1", "2.95", "1", "1"]
    assert page.evaluate("[`${getSelection()}`, player.position.kind]") == ["", "start"]


def test_hidden_parts_take_their_keys_and_symbols_with_them(page):
    page.set_content(build_page(opening_data(FIRST.trace, {"k": 1})))
    page.evaluate("player.hide(['header', 'caption', 'timeline', 'symbols', 'weights', 'inspect'])")
    page.evaluate("player.goToAnchor({kind: 'pass', k: 1, t: 2}, 'pass')")
    press(page, "ArrowRight", "e", "]", "i")
    assert page.evaluate("[player.position.t, player.level, player.selected]") == [2, "pass", ""]
    shown = page.inner_text("#player")
    assert "Sleeping bag" in shown
    assert not [symbol for symbol in ("T1", "ω", "KV", "RC", "IFK", "Play") if symbol in shown]


def test_bundled_modules_keep_their_own_names_across_folders():
    source = bundle("augnet.view.player.web", "panels/pass.js", "dom.js")
    assert source.count("function shrinkToFit") == 1
    assert "import " not in source
