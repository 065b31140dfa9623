"""A student's work is never lost, and no result is shown as that of other work."""

import base64
import json
import zlib

import pytest
from browser import until
from lab_support import FIRST, RELEASED, TENT, ask, edited, made_in_python
from playwright.sync_api import expect

import augnet
from augnet.lab.config import LabConfig
from augnet.lab.session.problem_table import table_from_problem
from augnet.lab.session.session import Session

RECIPE = LabConfig(FIRST).recipe
HOLD_DOWNLOADS = """() => {
  const send = lab.transport.send.bind(lab.transport);
  const held = new Promise((resolve) => (window.letGo = resolve));
  lab.transport.send = async (...parts) => (parts[0].kind && (await held), send(...parts));
}"""


def link_to(work):
    text = work if isinstance(work, str) else json.dumps(work)
    return "#lab=" + base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def test_a_bad_cell_loses_no_edit_and_the_last_good_run_stays(user):
    user.press("Problem")
    user.type("Tent, value", "60")
    user.type("Water, value", "much")
    user.type("Capacity of volume", "22")
    user.press("Weights")
    user.type("Weight of Chair, as a number", "9")
    user.press("Problem")
    user.page.click("button[data-level=pass]")  # the last good run still answers
    user.sees("#position", "epoch 1 · pass 1")
    # Even from an address that is older than the work.
    user.page.evaluate("lab.store().then(() => history.replaceState(0, '', '#a'))")
    user.reload()
    expect(user.field("Water, value")).to_have_attribute("aria-invalid", "true")
    user.sees(".lab-warning", '"much" is not a number. The picture is of the last good run.')
    user.sees("#headline", "Tent")
    user.type("Water, value", "24")
    expect(user.page.locator("[aria-invalid], .lab-warning p, .lab-outdated")).to_have_count(0)
    trace = user.trace()
    assert trace.problem == edited(edited(FIRST, "values", TENT, 60), "capacities", 1, 22)
    assert trace.epoch(1).weights[2] == 9


def test_undo_brings_the_pin_back(user):
    user.press("Pin")
    user.press("Problem")
    user.type("Name of T2", "Juice")
    user.sees("#lab-pin", "Now change anything")
    user.type("Tent, value", "60")
    user.settle()
    strip, link = user.page.inner_text("#lab-pin"), user.link()
    user.press("Swap")
    user.press("Undo")
    expect(user.page.locator("#lab-pin")).to_have_text(strip, use_inner_text=True)
    for come_back in (lambda: user.press("Undo"), lambda: user.open(link)):
        user.field("Pick an example").select_option("refill")
        expect(user.page.locator("#lab-pin")).to_be_hidden()
        user.field("Pick an example").blur()
        come_back()
        expect(user.page.locator("#lab-pin")).to_be_visible()
        expect(user.page.locator("#lab-pin")).to_have_text(strip, use_inner_text=True)


@pytest.mark.parametrize(
    "change",
    [
        lambda rows: [["Juice", *rows[0][1:]], *rows[1:]],
        lambda rows: [[other[0], *row[1:]] for row, other in zip(rows, rows[::-1], strict=True)],
        lambda rows: [["Anvil", "1", "99", "99"], rows[0], ["Juice", *rows[1][1:]], *rows[2:]],
        lambda rows: [rows[0], ["Juice", "25", *rows[1][2:]], *rows[2:]],
    ],
)
def test_a_renamed_item_is_the_same_item(change):
    table = RECIPE["table"] | {"rows": change(RECIPE["table"]["rows"])}
    pinned = RECIPE | {"method": RECIPE["method"] | {"strategy": "none"}}
    session = Session(LabConfig(FIRST))
    assert ask(session, do="compare", pinned=pinned, recipe=pinned | {"table": table})["k"] is None


def test_a_sweep_fades_after_an_edit_and_leaves_redo_alone(user):
    user.press("Problem")
    user.type("Tent, value", "60")
    user.press("Undo")
    user.press("Was it luck?")
    user.field("Seeds").fill("2")
    user.press("Run")
    expect(user.page.locator(".lab-outdated")).to_have_count(0)
    user.press("Redo")
    user.sees("#headline", "worth 109")
    user.sees(".lab-sweep.lab-outdated", "from before your last edit")


def test_the_link_of_an_unedited_lab_and_of_a_map(user, visit):
    unedited = user.link()
    user.press("Weights")
    user.settle()
    user.field("Item up the map").select_option("5")
    user.field("Item across the map").select_option("0")
    other = visit(augnet.example("scarce"))
    other.open(unedited)
    other.sees("#name", "first")
    other.open(user.link())
    other.sees("#map", "weight (ω) of Sleeping bagweight (ω) of Food")


@pytest.mark.slow
def test_a_stopped_search_has_its_link_and_a_reload_stays_on_its_run(visit):
    problem = augnet.generate(40, 3, seed=2)
    user = visit(problem, prove=False)
    user.press("Method")
    user.field("Attempts").fill("100000")
    until(user.page, "() => lab.view.run.reply.epochs > 300")
    user.press("Stop")
    user.sees(".lab-warning", "Stopped after")
    user.page.evaluate("player.search.showRun(25)")
    shown = [user.page.inner_text(part) for part in (".lab-warning", "#run-title", "#readout")]
    assert "25" in shown[1]
    search, link = user.download("the search as .jsonl").path().read_bytes(), user.link()
    user.reload()
    assert [user.page.inner_text(p) for p in (".lab-warning", "#run-title", "#readout")] == shown
    user = visit(FIRST, prove=False)  # whose Python has never seen it
    user.open(link)
    assert [user.page.inner_text(p) for p in (".lab-warning", "#run-title", "#readout")] == shown
    assert user.download("the search as .jsonl").path().read_bytes() == search


def test_a_second_download_waits_for_the_first(user):
    user.press("Keep")
    user.page.evaluate(HOLD_DOWNLOADS)
    for kind in ("csv", "json"):
        user.page.get_by_role("button", name=f"Download the problem as .{kind}").click()
    names = []
    user.page.on("download", note := lambda download: names.append(download.suggested_filename))
    with user.page.expect_download(lambda download: download.suggested_filename == "first.json"):
        user.page.evaluate("letGo()")
    user.page.remove_listener("download", note)
    assert names == ["first.csv", "first.json"]


def test_a_link_brings_only_what_is_known_and_a_bad_one_is_refused(user):
    ragged = RECIPE | {"table": RECIPE["table"] | {"rows": [["a", "1"]]}}
    large = RECIPE | {"table": RECIPE["table"] | {"rows": [["a", "1", "1", "1"]] * 501}}
    for link, cause in [
        (link_to({"recipe": RECIPE})[:-30], "cut short"),
        (link_to(" " * 2**21), "too large"),
        ("#lab=é", "damaged"),
        (link_to({"recipe": large}), "too large"),
        (link_to("[" * 10_000), "damaged"),
        (link_to([]), "damaged"),
        (link_to({"recipe": ragged}), "damaged"),
        (link_to({"recipe": RECIPE, "sweep": {"recipe": 1}}), "damaged"),
    ]:
        user.open(link)
        user.sees(".lab-warning", cause)
        user.press("Dismiss")
    assert user.page.evaluate("lab.history.steps.past") == []
    table = table_from_problem(edited(FIRST, "values", TENT, 60))
    recipe = {"table": table, "method": RECIPE["method"] | {"heuristic": "my.py:Mine"}}
    user.open(link_to({"recipe": recipe | {"changes": []}, "panel": "toString", "scene": {}}))
    user.sees(".lab-warning", "There is no heuristic")
    assert user.page.evaluate("[lab.work.scene, lab.work.recipe.table]") == [None, table]


def test_a_link_and_the_stored_work_of_the_first_release_open(visit):
    def check():
        user.sees("#headline", RELEASED["headline"])
        user.sees("#lab-pin", "Tent's value 49, ST, 1 change by hand")

    stored = {name: RELEASED[name] for name in ("sessionStorage", "localStorage")}
    user = visit(None)
    user.open(RELEASED["link"])
    check()
    assert not user.page.locator("#guide").is_visible()
    user.page.add_init_script(
        f"for (const [name, all] of Object.entries({json.dumps(stored)})) "
        "Object.assign(window[name], all)"
    )
    user.reload()
    check()
    for _ in range(2):
        user.press("Undo")
    assert user.trace() == made_in_python(edited(augnet.example("rucksack"), "values", 1, 49))
    user.press("Lesson")
    user.sees("#guide-verdict", "66")  # the drag was solved
    user.page.click("#guide-track [title='A quick rule: greedy']")
    user.sees(".option.wrong", "Tent")
