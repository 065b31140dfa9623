"""All that one can do in the lab, in headless Chromium."""

import pytest
from browser import accessibility_faults, press
from lab_support import FIRST, TENT, USUAL, WATER, Cheapest, Nudge, edited, made_in_python
from playwright.sync_api import expect

import augnet
from augnet.network.events import WeightSet
from augnet.search import SearchRecord, TimedChange

PANELS = ["Problem", "Weights", "Method", "Keep"]
HOLD_COMMANDS = """() => {
  const send = lab.transport.send.bind(lab.transport);
  const held = new Promise((resolve) => (window.letGo = resolve));
  lab.transport.send = (...parts) => held.then(() => send(...parts));
}"""


def test_an_edited_run_equals_the_same_run_made_in_python(user):
    user.sees("#headline", "packs Sleeping bag, Water and Food, worth 75")
    user.press("Problem")
    user.settle()
    user.type("Tent, value", "60")
    user.sees("#headline", "Tent")
    user.keys("m")  # the map was out of sight during the edit
    expect(user.page.locator("#map .worth", has_text="111")).to_be_visible()
    user.keys("m")
    user.type("Capacity of volume", "22")
    user.press("Method")
    for name, choice in {"heuristic": "st", "strategy": "dynamic", "reading": "printed"}.items():
        user.choose(name, choice)
    for label, text in {"Reinforce (RF)": "2", "Backtrack (BF)": "4", "Epochs": "2"}.items():
        user.type(label, text)
    user.press("α × 10")
    user.press("Next seed")
    user.sees("#method", "ST, dynamic learning, reading printed, seed 1")
    problem = edited(edited(FIRST, "values", TENT, 60), "capacities", 1, 22)
    method = {"heuristic": "st", "strategy": "dynamic", "reading": "printed", "epochs": 2}
    assert user.trace() == made_in_python(problem, **method, alpha=0.001, rf=2, bf=4, seed=1)


def test_the_packing_changes_while_a_weight_is_dragged(user):
    user.press("Weights")
    row, mouse = user.page.locator(".lab-weight").nth(TENT), user.page.mouse
    expect(row.locator(".lab-track span")).to_have_text(["75", "78"])
    track, band = (
        row.locator(part).last.bounding_box() for part in (".lab-track", ".lab-track span")
    )
    y = track["y"] + track["height"] / 2
    mouse.move(track["x"] + track["width"] / 2, y)
    mouse.down()
    mouse.move(band["x"] + 3, y, steps=5)
    user.sees("#headline", "Water and Tent, worth 78")
    expect(row.locator(".clipped")).to_have_class("clipped lab-packed")
    assert 1.82 < float(user.field("Weight of Tent, as a number").input_value()) < 2.1
    mouse.move(band["x"] - 3, y)
    user.sees("#headline", "Water and Food, worth 75")
    mouse.up()
    user.press("Undo")  # the whole drag
    user.sees("#headline", "with every ω at 1")
    user.field("Weight of Tent").press("End")
    user.sees("#headline", "worth 78")
    user.settle()
    assert "worth 78" in user.field("Weight of Tent").get_attribute("aria-valuetext")


def test_a_click_on_the_map_sets_two_weights(user):
    user.press("Weights")
    user.press("Map")
    user.settle()
    for worth in ("80", "72"):
        label = user.page.locator("#map .worth", has_text=worth)
        box = label.bounding_box()
        user.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        user.sees("#headline", f"worth {worth}")
        user.settle()
        assert label.bounding_box() == box  # the map stays put
    user.field("Item up the map").select_option("5")
    user.sees("#map", "weight (ω) of Food")
    weights = user.trace().epoch(1).weights
    assert [item for item, weight in enumerate(weights) if weight != 1] == [WATER, TENT]


def test_a_branch_from_a_pass_with_undo_and_redo(user):
    user.press("Weights")
    user.keys("i")
    user.sees(".lab-weights", "from the start of epoch 4.")
    user.type("Weight of Chair, as a number", "9")
    user.sees("#headline", "Epoch 4: ")
    user.sees("#headline", "Chair")
    user.keys("Home", "p", "ArrowRight", "ArrowRight")
    user.sees(".lab-weights", "from epoch 1, pass 2.")
    user.page.click("summary")
    user.type("offer (OFTK): Stove", "200")
    user.sees("#headline", "Stove")
    user.sees("#position", "epoch 1 · pass 2")
    changes = user.page.locator(".lab-changes li span")
    expect(changes).to_have_text(["signal T5 → K = 200 at epoch 1, pass 2"])
    user.keys("Control+z")
    expect(changes).to_have_text(["ω of Chair = 9 at the start of epoch 4"])
    user.press("Redo")

    simulation = augnet.Simulation(FIRST, **USUAL)
    simulation.run(until=lambda e: type(e).__name__ == "ItemOutput" and (e.t, e.item) == (2, 5))
    simulation.set_signal("T5", "K", 200)
    simulation.run()
    assert user.trace() == simulation.trace
    user.press("Weights")
    user.press("Take all back")
    expect(changes).to_have_count(0)


@pytest.mark.slow
def test_a_control_signal_ends_an_epoch_early(user):
    user.press("Weights")
    user.page.click("summary")
    user.keys("Home", "s", *["ArrowRight"] * 9)
    user.field("control signal (OFKI): K → I").select_option("2")
    user.wait()
    assert user.trace().epoch(1).packed == (WATER,)


def test_a_pinned_run_stands_beside_the_next(user):
    user.press("Pin")
    user.press("Method")
    user.press("α × 10")
    user.sees("#position", "result: epoch 3")  # α cannot alter the first epoch, which was on show
    expect(user.page.locator(".lab-sides span:nth-of-type(odd)")).to_have_text(
        ["α 0.001", "α 0.01"]
    )
    user.sees("#lab-pin", "They part in epoch 2, pass 1: the pinned run packs Food")
    user.press("Go there")
    user.sees("#position", "epoch 2 · pass 1")
    user.sees("#headline", "Tent")
    user.press("Swap")
    user.sees("#headline", "Food")
    user.choose("heuristic", "st")
    user.sees("#lab-pin", "epoch 1, pass 1: the pinned run packs Water, and this one takes out")
    user.press("Unpin")
    expect(user.page.locator("#lab-pin")).to_be_hidden()


def test_a_run_is_kept_as_files_and_as_a_command(user, server, tmp_path):
    user.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    download = user.download("the problem as .csv")
    download.save_as(path := tmp_path / download.suggested_filename)
    assert augnet.load(path).requirements.tolist() == FIRST.requirements.tolist()
    user.press("Copy: The command")
    user.sees(".lab-keep", "Copied")
    copied = user.page.evaluate("navigator.clipboard.readText()")
    assert copied == "augnet play first --heuristic kmw --epochs 3 --restarts 0"
    download = user.download("the player as .html")
    download.save_as(saved := tmp_path / download.suggested_filename)
    token = server.address.partition("=")[2]
    assert token not in saved.read_text(encoding="utf-8") + download.url
    user.page.goto(saved.as_uri())
    user.sees("#name", "first")


def test_a_long_search_from_the_overview_to_a_signal_and_a_branch(visit):
    options = {"heuristic": "both", "epochs": 8, "restarts": 2, "alpha": 0.01}
    user = visit(augnet.generate(20, 3, seed=2), options, prove=False)
    assert user.page.evaluate("player.level") == "search"
    user.page.evaluate("player.goToAnchor({kind: 'epoch', k: 20}, 'epoch')")
    user.keys("p", "s")
    user.sees("#position", "epoch 20 · pass")
    user.keys("e")
    user.press("Weights")
    user.sees(".lab-weights", "the start of epoch 20")
    user.type("Weight of T4, as a number", "4")
    user.sees("#position", "epoch 20")
    saved = SearchRecord.load(user.download("the search as .jsonl").path())
    assert saved.changes == (TimedChange(20, 1, 0, WeightSet(3, 4)),)


@pytest.mark.slow
def test_a_users_own_heuristic_and_rule_are_on_the_menus(visit):
    user = visit(FIRST, heuristics=[Cheapest], strategies=[Nudge])
    user.press("Method")
    user.choose("heuristic", "Cheapest")
    user.choose("strategy", "Nudge")
    expect(user.field("Step size (α)")).to_be_disabled()
    assert user.trace() == made_in_python(heuristic=Cheapest, strategy=Nudge)


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_every_panel_is_accessible(user, scheme):
    user.page.emulate_media(color_scheme=scheme)
    user.press("Pin")
    for name in PANELS:
        user.press(name)
        user.settle()
        assert accessibility_faults(user.page) == []


def test_every_panel_fits_the_screen(user):
    overflow = """() => [document.documentElement, ...document.querySelectorAll(".lab-scroll")]
        .filter((e) => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1)
        .map((e) => e.className)"""
    expect(user.page.locator("#lab-drawer")).to_be_hidden()
    expect(user.page.locator("#lab-pin")).to_be_hidden()
    assert user.page.evaluate(overflow) == []
    size = "getComputedStyle(document.documentElement).fontSize"
    usual = user.page.evaluate(size)
    for name in ["Pin", *PANELS]:
        user.press(name)
        user.settle()
        assert user.page.evaluate(size) == usual
        assert user.page.evaluate(overflow) == []
    press(user.page, "Escape")
    expect(user.page.get_by_role("button", name="Keep")).to_be_focused()

    # A narrow window shows a control and its answer together.
    user.page.set_viewport_size({"width": 390, "height": 700})
    user.press("Method")
    user.press("Unpin")
    expect(user.page.locator("#network")).to_be_in_viewport(ratio=0.99)
    network, drawer = (user.page.locator(part).bounding_box() for part in ("#network", "#lab-side"))
    assert network["y"] + network["height"] <= drawer["y"] + 1
    assert user.page.evaluate("document.documentElement.scrollWidth") == 390
    user.settle()
    user.page.hover("label[for=lab-heuristic]")
    user.sees("#tip", "Kochenberger")


def test_it_opens_on_the_start_screen(user, server):
    user.page.goto(f"{server.address}&afresh")
    user.press("Method")
    assert user.page.evaluate("player.position.kind") == "start"
    assert "80" not in user.page.inner_text("body")  # neither the optimum nor the result


def drag_ring(user, item, share):
    """Drag a weight on its edge to a share of its track. Return the slider."""
    handle, mouse = user.page.locator(f"[data-weight='{item}']"), user.page.mouse
    box = handle.bounding_box()
    mouse.move(box["x"] + box["width"] / 2, y := box["y"] + box["height"] / 2)
    mouse.down()
    mouse.move(box["x"] + box["width"] * share, y, steps=2)
    mouse.up()
    return handle


def test_nothing_snaps_back_while_python_is_slow(user):
    user.press("Problem")
    user.page.evaluate(HOLD_COMMANDS)
    user.field("Tent, value").fill("30")
    tent = drag_ring(user, TENT, 0.9)
    weight = tent.input_value()
    drag_ring(user, WATER, 0.1)
    assert tent.input_value() == weight != "1"
    user.page.evaluate("letGo()")
    user.sees("#headline", "Sleeping bag, Tent and Food, worth 81")
    assert tent.input_value() == weight
    assert "→" not in user.page.text_content("#network")  # no weights of the next epoch yet


def test_a_weight_is_dragged_on_its_edge(user):
    user.press("Weights")
    user.settle()
    axes, handle = user.page.evaluate("player.data.map.items"), drag_ring(user, TENT, 0.9)
    user.sees("#headline", "worth 78")
    user.keys("m")
    user.settle()
    assert user.page.evaluate("player.data.map.items") == axes
    user.keys("m", "Control+z")  # the whole drag
    user.sees("#headline", "with every ω at 1")
    handle.focus()
    user.keys("End", "ArrowDown")
    user.sees("#headline", "Water and Tent, worth 78")
    assert user.trace().epoch(1).weights[TENT] == 2.95
