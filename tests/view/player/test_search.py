"""The search level, from all runs down to one signal, in a saved page and in a live one."""

import pytest
from browser import accessibility_faults, page, press, until
from firefox import firefox
from support import run, simulated

import augnet
from augnet.errors import SettingsError
from augnet.explain.overview import overview_of
from augnet.explain.storyboard import Story
from augnet.learning.decisions import Backtracked
from augnet.view.player import epoch_data, live
from augnet.view.player.page import build_page

__all__ = ["firefox", "page"]  # a tab for each test, since some add a function to it

SIMULATION = simulated(augnet.example("backtrack"), heuristic="both", epochs=8, restarts=1, bf=3)
RESULT, TRACE = SIMULATION.result, SIMULATION.trace
OVERVIEW = overview_of(RESULT)
BEST = OVERVIEW.best_epoch
WALK = """async (steps) => {
  const seen = [];
  for (const by of steps) {
    await player.move(by);
    seen.push(document.querySelector("#position").firstChild.textContent);
  }
  return seen;
}"""


def text(page, selector):
    return " ".join(page.text_content(selector).split())


def go_live(page, search, wish):
    page.expose_function("python", lambda wish: live.answer(search, wish))
    page.goto("about:blank")
    page.set_content(build_page(None))
    data = live.opening_data(search, wish)
    page.evaluate("(data) => (player.source = python, player.load(data))", data)


def test_a_saved_search_opens_the_epochs_that_it_holds_and_names_them(page, show, monkeypatch):
    monkeypatch.setattr(epoch_data, "_MOST_REPLAYED", 2)
    show(augnet.play(RESULT, prove=False))
    assert text(page, "#headline") == OVERVIEW.sentence
    assert page.locator("#runs [data-run]").count() == len(OVERVIEW.runs)
    held = sorted(OVERVIEW.key_epochs[:2])
    assert page.locator("#held button").all_text_contents() == [*map(str, held)]
    assert text(page, "#run-chart .at-cursor") == str(BEST)
    assert not accessibility_faults(page)

    cursor = page.locator("#run-chart .cursor").bounding_box()
    page.mouse.click(cursor["x"] + 3, cursor["y"] + 40)
    story = Story(TRACE, prove=False)
    assert text(page, "#headline") == story.headline(story.chapters(True)[BEST - 1])
    press(page, "s")
    deciding = story.change(TRACE.epoch(BEST)).contests[0].t
    assert text(page, "#position").startswith(f"epoch {BEST} · pass {deciding} · K activation")
    page.reload()
    until(page, "window.player?.drawn")
    assert page.evaluate("[player.position.k, player.position.t]") == [BEST, deciding]

    page.click("#to-search")
    press(page, "ArrowRight", "Enter", "p")
    assert page.evaluate("player.level") == "search"
    assert "is not in this page" in text(page, "#open-epoch")


def test_a_live_search_zooms_and_fetches_any_run_and_epoch(page):
    go_live(page, RESULT, {})
    other = next(run for run in OVERVIEW.runs if run is not OVERVIEW.best_run)
    page.click(f"[data-run='{other.number}']")
    until(page, "document.querySelector('#run-chart image')")
    assert other.items().never_label in text(page, "#run-chart")

    press(page, "Home", "+")
    page.hover("#run")
    page.mouse.down()
    page.mouse.move(0, 400)
    page.mouse.up()
    first, last = page.evaluate("[player.search.from, player.search.to]")
    assert 0 < first < last <= len(other.columns.last)

    # Stepping on from the first epoch of a run, and back past its start, misses nothing.
    k = int(OVERVIEW.runs[1].columns.first[0])
    page.evaluate("(k) => (player.repeats = true, player.goToAnchor({kind: 'pass', k}, 'pass'))", k)
    story = Story(TRACE, prove=False)
    every = [story.moment(stop).position for stop in story.stops("pass", True)]
    at = every.index(f"epoch {k} · pass 1")
    expected = every[at + 1 : at + 11] + every[at + 9 : at - 4 : -1]
    assert page.evaluate(WALK, [1] * 10 + [-1] * 13) == expected
    press(page, "Escape")
    assert page.evaluate("[player.level, player.search.run.number]") == ["search", 1]


@pytest.mark.parametrize("level", ["pass", pytest.param("signal", marks=pytest.mark.slow)])
def test_a_live_trace_fetches_the_passes_that_it_steps_into(page, level):
    trace = simulated(augnet.example("first")).trace
    go_live(page, trace, {"k": 1, "passes": True})
    page.evaluate("(level) => player.setLevel(level)", level)
    story = Story(trace, prove=False)
    every = [story.moment(stop).position for stop in story.stops(level)][level == "signal" :]
    assert page.evaluate(WALK, [1] * len(every)) == every
    assert page.evaluate(WALK, [-1] * (len(every) - 1)) == every[-2::-1]


def test_a_live_trace_fetches_the_repeats_that_are_stepped_to_clicked_or_jumped_to(page):
    trace = simulated(augnet.example("rucksack")).trace
    go_live(page, trace, {"k": 1})
    page.evaluate("player.goToAnchor({kind: 'epoch', k: 1}, 'epoch')")
    backtrack = next(e.k for e in trace.epochs if Backtracked in map(type, e.decisions))
    page.evaluate("player.jump('backtrack')")
    page.wait_for_function(f"player.position.k === {backtrack}")
    page.evaluate("player.repeats = true; player.draw()")
    around = [f"epoch {backtrack + by}" for by in (1, 2, 1, 0, -1)]
    assert page.evaluate(WALK, [1, 1, -1, -1, -1]) == around
    share = page.evaluate("player.drawn.timeline.edges[20] / chart.viewBox.baseVal.width")
    box = page.locator("#scrub").bounding_box()
    page.mouse.click(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
    page.wait_for_function("player.position.k === 20")


@pytest.mark.parametrize("wish", [[1], {"k": 0}, {"k": "1"}, {"k": True}, {"run": 99}, {}])
def test_a_wish_that_names_nothing_is_refused(wish):
    with pytest.raises(SettingsError):
        live.answer(RESULT, wish)


def test_the_command_shows_a_search_and_a_saved_one_alike(tmp_path):
    options = ["first", "--epochs", 3, "--restarts", 1, "--no-prove"]
    saved, fresh, again = (tmp_path / name for name in ("s.jsonl", "fresh.html", "again.html"))
    assert run("solve", *options, "--save", saved).code == 0
    assert run("play", *options, "--level", "search", "-o", fresh).code == 0
    assert run("play", saved, "--no-prove", "-o", again).code == 0
    assert fresh.read_bytes() == again.read_bytes()
    for flags in (["--best"], ["--epochs", 10**6]):
        assert run("play", "first", "--level", "search", *flags, "-o", fresh).code == 2


def test_a_page_shows_itself_in_a_notebook():
    shown = augnet.play(RESULT, prove=False)._repr_html_()
    assert "<iframe" in shown
    assert f"worth {RESULT.value}" in shown.partition("</iframe>")[2]


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["static", "dynamic", "evolve"])
@pytest.mark.parametrize("size", [(100, 5), (500, 30)])
def test_the_papers_budget_is_walked_down_to_a_signal(page, show, size, strategy):
    budget = {"epochs": 20_000} if strategy == "evolve" else {}
    result = augnet.solve(augnet.generate(*size), strategy=strategy, **budget)
    player = augnet.play(result, prove=False)
    assert len(player.html.encode()) < 8_000_000
    show(player)
    press(page, "w", "Enter")
    assert text(page, "#value") == str(result.value)
    press(page, "p", "s", "ArrowLeft")
    assert page.evaluate("[player.position.k, player.position.step]") == [
        result.best_epoch,
        "KnapsackInput",
    ]


@pytest.mark.slow
def test_firefox_walks_from_the_overview_to_a_signal(firefox, tmp_path):
    firefox.goto(augnet.play(RESULT, prove=False).save(tmp_path / "search.html").as_uri())
    firefox.until("document.querySelector('#run-chart image')")
    for control in ("#open-epoch", "[data-level=signal]"):
        firefox.driver.find_element("css selector", control).click()
    firefox.until(f"player.position.k === {BEST} && document.querySelector('#answer math')")
