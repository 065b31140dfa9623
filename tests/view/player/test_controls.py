"""The player as people use it: keys, links, clicks, screens of all kinds."""

import pytest
from browser import accessibility_faults, press, until
from support import of_type, run, simulated

import augnet
from augnet.learning import decisions
from augnet.network import events
from augnet.view.player import epoch_data
from augnet.view.short_names import distinct

FIRST = simulated(augnet.example("first")).trace
PLAYER = augnet.play(FIRST)
SIGNAL = "stop=signal&epoch=1&pass=1&event="
FITS = """["html", "#answer", "#headline"].map((s) => document.querySelector(s)).every(
  (e) => e.scrollHeight <= e.clientHeight + 1 && e.scrollWidth <= e.clientWidth + 1)"""


def phase(page, trace=FIRST):
    return trace.phases[page.evaluate("player.position.phase")]


def text(page, selector):
    return " ".join(page.text_content(selector).split())


def test_the_keyboard_steps_both_ways_at_each_level(page, show):
    show(PLAYER)
    press(page, "ArrowRight", "ArrowRight")
    assert text(page, "#position") == "epoch 1 · pass 2"
    press(page, "s", "ArrowLeft")
    assert isinstance(phase(page), events.KnapsackInput)
    press(page, "e", "ArrowRight", "ArrowRight", "ArrowLeft")
    assert text(page, "#position") == "epochs 2–3"
    page.click("#answer >> text=Open the repeats")
    assert text(page, "#position") == "epoch 2"
    press(page, "Home", "PageDown")
    assert text(page, "#position") == "epoch 1"


def test_play_ends_on_the_best_packing_and_the_chart_scrubs(page, show):
    show(PLAYER, "level=epoch")
    press(page, "+", "+", "+", " ")
    until(page, "!player.timer")
    assert (FIRST.epochs[-1].value, text(page, "#value")) == (78, "80")
    assert text(page, "#headline") == "Greedy packed 75 and the search found 80: the optimum."
    assert page.locator(".reference").all_text_contents() == [
        "greedy 75",
        "optimum 80",
        "bound 100.8",
    ]
    page.click("#chart .spot >> nth=0", force=True)
    assert text(page, "#position") == "epoch 1"


def test_links_open_where_they_point(page, show):
    show(PLAYER)
    press(page, "s", *["ArrowRight"] * 12, "[")
    before = page.inner_text("body")
    assert page.evaluate("location.hash") == (
        "#level=signal&stop=signal&epoch=1&pass=2&event=InitialOutput&select=T6"
    )
    page.reload()
    until(page, "window.player?.drawn")
    assert page.inner_text("body") == before
    for address, position, question in [
        ("level=epoch&stop=epoch&epoch=4", "epoch 4", "What did learning"),
        (f"level=pass&{SIGNAL}KnapsackInput", "epoch 1 · pass 1 · K input", "What does this node"),
        ("epoch=99999&level=constructor&select=T99", "result: epoch 4", "Did it help?"),
        ("level=pass&stop=pass&epoch=4&pass=3", "epoch 4 · pass 3", "Why this item"),
        ("level=epoch&stop=toString&epoch=3&pass=-1", "epoch 3", "What did learning"),
    ]:
        page.evaluate("(address) => (location.hash = address, player.draw())", address)
        page.locator("#position").get_by_text(position, exact=True).wait_for()
        assert text(page, "#question").startswith(question)


def test_jumps_land_where_the_thing_is_drawn(page, show):
    trace = simulated(augnet.example("backtrack")).trace
    show(trace, "select=T6&level=signal")
    press(page, "b")
    assert phase(page, trace) == of_type(trace, decisions.Backtracked)[0]
    press(page, "i")
    assert (text(page, "#value"), text(page, "#chart .value.here")[:2]) == ("55", "55")
    press(page, "Home", "d")
    assert phase(page, trace).item == 5
    press(page, "Escape", "e", "Home", "b")
    assert "the weights go back" in text(page, "#answer")


def test_a_click_explains_a_node_an_edge_or_the_deciding_pass(page, show):
    show(PLAYER, "level=epoch")
    press(page, "i")
    assert text(page, "#reason").endswith("so Tent goes in instead of Water in pass 3.")
    page.click("text=Watch pass 3")
    assert text(page, "#position") == "epoch 4 · pass 3"
    assert text(page, "#turn").endswith("K would pick Water: 30.1 against 25.7.")
    page.click("#network [data-target=T2] .body")
    assert "its G of 29.4 does not beat T4's 29.8" in text(page, "#answer")
    page.locator("#network [data-target=T4-K]").dispatch_event("click")
    assert "IFK4=29×1.522=44.1" in text(page, "#answer")


def test_a_tap_that_opens_an_epoch_selects_nothing_in_it(browser):
    with browser.new_page(has_touch=True, viewport={"width": 390, "height": 844}) as page:
        page.set_content(PLAYER.html)
        until(page, "window.player?.drawn")
        press(page, "a")
        page.dispatch_event("#run", "pointerdown", {"button": 2})
        page.evaluate("player.search.open()")
        page.dispatch_event("#network [data-target=T2]", "click", {"detail": 1})
        assert page.evaluate("[player.level, player.selected]") == ["epoch", ""]
        page.tap("#network [data-target=T2] .body", force=True)
        assert page.evaluate("player.selected") == "T2"


def test_symbols_explain_themselves_and_the_sheets_fit(page, show):
    show(PLAYER, f"level=signal&{SIGNAL}KnapsackActivation")
    page.hover("#answer mi[data-term=RC]")
    assert text(page, "#tip").startswith("room left (RC)")
    page.focus("#headline [data-term=KV]")
    assert text(page, "#tip").startswith("packed value (KV)")
    for key, words in {"t": "capacity (b)", "?": "PgUp", "o": "K ranks by G"}.items():
        press(page, key)
        assert words in text(page, "#answer")
        assert page.evaluate(FITS)
    assert text(page, "#outline [aria-current]").startswith("K ranks")


@pytest.mark.parametrize(("motion", "travelling"), [("no-preference", 6), ("reduce", 0)])
def test_signals_travel_unless_motion_is_unwanted(page, show, motion, travelling):
    page.emulate_media(reduced_motion=motion)
    show(PLAYER, f"level=signal&{SIGNAL}ItemActivation")
    assert page.evaluate("player.move(1), document.getAnimations().length") == travelling


@pytest.mark.slow
def test_the_weights_of_a_wild_run_are_drawn_to_a_scale_of_their_own(page, show):
    trace = simulated(augnet.example("first"), alpha=1, epochs=4).trace
    assert min(trace.epochs[-1].weights) < 1e-5
    show(trace, f"level=epoch&epoch={trace.epochs[-1].k}")
    page.click("[data-tab=weights]")
    heights = page.eval_on_selector_all(
        "#weights rect", "r => r.map((e) => e.height.baseVal.value)"
    )
    assert max(heights) > 40
    assert len(set(heights)) > 1


@pytest.mark.parametrize(
    ("scheme", "keys"),
    [("light", ["ArrowRight"])]
    + [
        pytest.param(
            scheme,
            ["Home", "ArrowRight", "s", "i e", "m End", "g"],
            marks=pytest.mark.slow,
        )
        for scheme in ("light", "dark")
    ],
)
def test_the_accessibility_check_is_clean(page, show, scheme, keys):
    page.emulate_media(color_scheme=scheme)
    show(PLAYER)
    for some in keys:
        press(page, *some.split())
        assert not accessibility_faults(page), some
    paper = page.evaluate("getComputedStyle(document.body).backgroundColor")
    assert (paper == "rgb(255, 255, 255)") == (scheme == "light")


def test_names_stay_text_and_a_phone_needs_no_side_scrolling(page, show):
    names = ["</script><b id=x>", "<img src=x onerror=alert(1)>", "{G} {data} <!--", "W" * 200]
    problem = augnet.Problem(
        [5, 4, 3, 1], [[2] * 4], [5], items=names, resources=names[:1], name="</title>{code}"
    )
    page.set_viewport_size({"width": 360, "height": 700})
    show(simulated(problem, strategy="none").trace, "stop=pass&epoch=1&pass=1&select=T3")
    assert "T3 ({G} {data} <!--) fits" in text(page, "#why")
    for key in ["Escape", "e", "m", "End", "t", "ArrowLeft"]:
        press(page, key)
        assert (page.title(), page.locator("#x, img").count()) == ("</title>{code} · augnet", 0)
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_long_names_are_not_cut_to_the_same_text():
    names = [f"Engineering hours in the {n} quarter of the year" for n in ("first", "second")]
    first, second = distinct(names)
    assert "first" in first and "second" in second
    assert distinct(["mass", "mass", "cost"]) == ["1. mass", "2. mass", "cost"]


def test_a_long_run_leaves_out_the_passes_of_repeats_first_and_says_so(page, show, monkeypatch):
    monkeypatch.setattr(epoch_data, "TRACE_BUDGET", 2_700)
    with pytest.warns(augnet.AugnetWarning, match="3 of 5 epochs"):
        show(FIRST)
    assert page.evaluate("player.data.epochs.map((e) => e.hasPasses)") == [1, 0, 0, 1, 1]
    page.evaluate("player.goToAnchor({kind: 'pass', k: 3, t: 1})")
    assert text(page, "#notice") == "This page does not hold the passes of epoch 3."


@pytest.mark.slow
def test_the_command_proves_the_optimum_unless_told_not_to(page, tmp_path):
    for flags, words in [([], "the optimum."), (["--no-prove"], "not proven.")]:
        path = tmp_path / f"{len(flags)}.html"
        assert run("play", "first", "-o", path, *flags).code == 0
        page.goto(f"{path.as_uri()}#stop=result")
        until(page, "window.player?.drawn")
        assert text(page, "#headline").endswith(words)


def test_a_run_that_has_only_begun_plays(page, show):
    simulation = augnet.Simulation(augnet.example("first"))
    simulation.run_pass()
    show(simulation.trace)
    press(page, "End", "e", "End", "i", "s", "End")
    assert text(page, "#value") == "24"


def test_a_small_run_makes_a_small_page():
    assert len(PLAYER.html.encode()) < 250_000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "options"),
    [
        ((100, 5), {"heuristic": "st", "epochs": 40}),
        ((500, 30), {"epochs": 4}),
        ((12, 3), {"strategy": "dynamic", "epochs": 150}),
    ],
)
def test_a_long_run_keeps_to_the_size(size, options):
    trace = simulated(augnet.generate(*size), **options).trace
    with pytest.warns(augnet.AugnetWarning, match="To keep the page small"):
        assert len(augnet.play(trace, prove=False).html.encode()) < 3_000_000


def test_the_optimum_waits_for_the_result_or_until_it_is_asked_for(page, show):
    show(PLAYER, "level=epoch&epoch=4")
    assert "optimum" not in text(page, "#headline") + text(page, "#chart")
    page.click("#optimum")
    assert "optimum 80" in text(page, "#chart")
