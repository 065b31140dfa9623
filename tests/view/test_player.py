"""The player in headless Chromium: what is on screen equals the trace."""

import math
import os
import shutil

import pytest
from playwright.sync_api import sync_playwright
from support import INPUTS, ROOT, of_type, projects, simulated

import augnet
from augnet.base.numerals import exact, rounded
from augnet.explain import Explanation, explain, why
from augnet.explain.knapsack import one_input, utility
from augnet.learning import decisions
from augnet.network import events
from augnet.view.player import script

FIRST = simulated(augnet.example("first")).trace


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("AUGNET_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("no browser for the player's tests: install chromium, or set AUGNET_CHROMIUM")
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture
def page(browser):
    page, faults = browser.new_page(viewport={"width": 1280, "height": 720}, offline=True), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda r: r.url.startswith(("file:", "blob:")) or faults.append(r.url))
    yield page
    page.close()
    assert not faults


@pytest.fixture
def show(page, tmp_path):
    def show(trace, fragment=""):
        page.goto(f"{augnet.play(trace).save(tmp_path / 'run.html').as_uri()}#{fragment}")
        page.wait_for_function("window.player")

    return show


def position(page):
    return int(page.input_value("#scrub"))


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


READ_EVERY_STEP = """(count) => Array.from({length: count}, () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((element) => element.textContent);
  const items = (name) => all(`#network .node.${name}`).map((node) => node.dataset.target);
  const entry = (row) => [row.dataset.target, row.querySelector(".number").textContent];
  const screen = {
    caption: texts("#caption p"),
    value: texts("#value span")[0],
    lit: all("#code [aria-current]").length,
    packed: items("packed"),
    active: items("active"),
    misfits: items("misfit"),
    fixed: items("fixed"),
    ranking: all("#ranking .row").map(entry),
    inspector: texts("#inspector p"),
  };
  document.getElementById("forward").click();
  return screen;
})"""


@pytest.mark.parametrize(
    "make",
    [
        lambda: simulated(projects(), heuristic="both", epochs=2).trace,
        lambda: (
            simulated(augnet.example("worked"), heuristic="both", reading="printed", epochs=1).trace
        ),
        lambda: simulated(augnet.load(INPUTS / "free-item.csv"), heuristic="both").trace,
        lambda: augnet.solve(augnet.example("core"), strategy="evolve", epochs=999).trace_epoch(),
        lambda: simulated(projects(), heuristic="priced", strategy="evolve", epochs=2).trace,
        lambda: augnet.Trace.load(ROOT / "tests" / "trace" / "version-1.jsonl"),
    ],
    ids=["both", "printed", "infinite G", "core", "evolve", "changed by hand"],
)
def test_every_step_on_screen_equals_the_trace(page, show, make):
    trace = make()
    show(trace, "level=signal&show=T2")
    screens = page.evaluate(READ_EVERY_STEP, len(trace.phases))
    for screen, (phase, state) in zip(screens, trace.walk_phases(), strict=True):
        said = explain(phase, state)
        assert screen["caption"] == [said.equation, f"{said.sentence} {said.label[1:-1]}".strip()]
        assert (screen["value"], screen["lit"]) == (f"KV = {exact(state.value)}", 1)
        for name, flags in {
            "packed": state.packed,
            "active": state.theta,
            "misfits": state.misfits,
            "fixed": state.fixed,
        }.items():
            assert screen[name] == [f"T{item + 1}" for item in flags.nonzero()[0]]
        if isinstance(phase, events.KnapsackActivation):
            assert screen["inspector"][-1] == why(1, state).sentence
            competes = not math.isnan(state.utilities[1])
            equation = Explanation(*utility(1, state), "").equation if competes else ""
            assert screen["inspector"][-2] == equation
            if phase.action != "restore":
                assert all(
                    rounded(state.utilities[int(T[1:]) - 1]) == G for T, G in screen["ranking"]
                )


def test_the_keyboard_steps_both_ways_at_each_level(page, show):
    show(FIRST)
    press(page, "ArrowRight", "ArrowRight")
    assert page.inner_text("#position") == "epoch 1 · pass 2"
    press(page, "s", "ArrowLeft")
    assert isinstance(FIRST.phases[position(page)], events.KnapsackInput)
    press(page, "e", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft")
    assert page.inner_text("#position") == "after epoch 2"
    press(page, "End")
    assert "best KV = 80" in page.inner_text("#caption")
    press(page, "Home", "PageDown")
    assert position(page) > 0


def test_play_runs_to_the_end_and_the_slider_scrubs(page, show):
    show(FIRST, "level=epoch")
    press(page, "+", "+", "+", "+", " ")
    page.wait_for_function("!player.timer")
    assert position(page) == len(FIRST.phases) - 1
    page.fill("#scrub", "8")
    assert page.inner_text("#caption .equation").startswith("G2 = ")


def test_the_address_holds_the_position(page, show):
    show(FIRST)
    press(page, "s", *["ArrowRight"] * 12, "[")
    before = page.inner_text("body")
    assert page.url.endswith("#step=12&level=signal&show=T6")
    page.reload()
    assert page.inner_text("body") == before
    page.evaluate("location.hash = 'step=1e99&level=constructor&show=T99'")
    page.wait_for_function("player.index === 1")


def test_jumps(page, show):
    trace = simulated(augnet.example("backtrack")).trace
    show(trace, "show=T6")
    press(page, "b")
    assert trace.phases[position(page)] == of_type(trace, decisions.Backtracked)[0]
    press(page, "i")
    assert trace.phases[position(page)].value == 55
    press(page, "Home", "d")
    assert trace.phases[position(page)] == next(
        c for c in of_type(trace, events.KnapsackActivation) if c.item == 5
    )


def test_a_click_explains_a_node_or_an_edge(page, show):
    step = next(
        i for i, p in enumerate(FIRST.phases) if isinstance(p, events.KnapsackInput) and p.k == 4
    )
    show(FIRST, f"step={step}")
    page.click("#network [data-target=T4] .body")
    assert "OFTK4 = θT4 · c4 = 1 · 29 = 29" in page.inner_text("#inspector")
    page.click("#network [data-target=T4-K] .head", force=True)
    assert one_input(3, FIRST.state_after(step)).equation in page.inner_text("#inspector")


def test_the_quiz_asks_checks_and_says_why(page, show):
    show(FIRST)
    press(page, "q", "ArrowRight")
    assert "Which item" in page.inner_text("#quiz")
    assert "63.529" not in page.inner_text("body")  # the winning G
    page.click("#quiz button:has-text('Sleeping bag')")
    assert "No, it is T2 (Water). 0 of 1" in page.inner_text("#quiz")
    assert "61.644 does not beat T2's 63.529" in page.inner_text("#quiz")
    press(page, "ArrowRight")
    assert "What will OFKI be?" in page.inner_text("#quiz")
    press(page, "1")
    assert "Right: OFKI = 1. 1 of 2" in page.inner_text("#quiz")


def test_names_stay_text_and_a_phone_needs_no_side_scrolling(page, show):
    names = ["</script><b id=x>", "<img src=x onerror=alert(1)>", "{G} {data} <!--", "W" * 200]
    problem = augnet.Problem(
        [5, 4, 3, 1], [[2] * 4], [5], items=names, resources=names[:1], name="</title>{code}"
    )
    page.set_viewport_size({"width": 360, "height": 700})
    show(simulated(problem, strategy="none").trace, "step=8&show=T3&quiz=1")
    assert "T3 ({G} {data} <!--) fits" in page.inner_text("#inspector")
    press(page, "ArrowRight", "1", "ArrowRight")
    assert (page.title(), page.locator("#x, img").count()) == ("</title>{code} · augnet", 0)
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_two_players_in_a_notebook_do_not_interfere(page):
    page.set_content(FIRST._repr_html_() * 2)
    first, second = page.frames[1:]
    first.click("#forward")
    assert [frame.inner_text("#position") for frame in (first, second)] == [
        "epoch 1 · pass 1",
        "epoch 1",
    ]


def test_a_long_run_folds_its_repeats_and_says_so(page, show, monkeypatch):
    monkeypatch.setattr(script, "BUDGET", 750)
    with pytest.warns(augnet.AugnetWarning, match="2 of 5 epochs"):
        show(FIRST, "level=epoch")
    press(page, *["ArrowRight"] * 3)
    assert "epoch 3 repeats epoch 1" in page.inner_text("#caption")
    assert page.is_visible("#notice")


def test_sizes():
    assert len(augnet.play(FIRST).html.encode()) < 200_000
    trace = simulated(augnet.generate(100, 5, tightness=0.25), heuristic="st", epochs=10).trace
    assert len(augnet.play(trace).html.encode()) < 3_000_000


@pytest.mark.slow
def test_ten_epochs_among_hundreds_of_repeats_keep_to_the_size(shared_data):
    problem = augnet.load(shared_data / "orlib" / "mknapcb1.txt", index=20)
    with pytest.warns(augnet.AugnetWarning, match="of 300 epochs"):
        page = augnet.play(simulated(problem, heuristic="st", epochs=10).trace).html
    assert len(page.encode()) < 3_000_000


def test_problems_and_results_show_as_tables():
    problem = augnet.load(INPUTS / "markup-names.csv")
    assert "<td>&lt;/script&gt;&lt;b&gt;x</td><td>5</td>" in problem._repr_html_()
    assert "<td>total</td><td>12</td>" in augnet.solve(problem)._repr_html_()
