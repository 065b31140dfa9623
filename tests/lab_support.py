"""Drive the lab as a page does, and as a user does."""

import json
import threading
from pathlib import Path

import browser
from playwright.sync_api import expect

import augnet

FIRST = augnet.example("first")
USUAL = {"heuristic": "kmw", "epochs": 3, "restarts": 0}
TENT, WATER = 3, 1
PATIENCE = browser.PATIENCE / 1000  # in seconds
expect.set_options(timeout=browser.PATIENCE)
# Links and stored work, as the first release made them.
RELEASED = json.loads((Path(__file__).parent / "lab" / "version-1.json").read_bytes())
_IDLE = """(but) => window.lab?.view.shown
    && [...lab.requests.waiting.keys()].every((name) => but.includes(name))"""


class Cheapest:
    """A heuristic of a user's."""

    def utility(self, item, signal, knapsack):
        return signal / sum(knapsack.needs[item])


class Nudge:
    """A rule of a user's."""

    def start(self, context):
        self.rng = context.rng
        return [1.0] * context.problem.n

    def learn(self, outcome):
        return outcome.weights * self.rng.uniform(0.5, 1.5, len(outcome.weights))


class Gate:
    """Its `Held` is a heuristic that stands still, in its first call, until the gate is opened."""

    def __init__(self):
        self.reached, self.opened, self.callers = threading.Event(), threading.Event(), []

        def utility(_, item, signal, knapsack):
            self.callers.append(threading.current_thread())
            self.reached.set()
            self.opened.wait(2 * PATIENCE)
            return signal

        self.Held = type("Held", (), {"utility": utility})

    def calls_once_opened(self):
        """How often it is called in all, by the time its work has ended."""
        self.opened.set()
        self.callers[0].join(PATIENCE)
        assert not self.callers[0].is_alive()
        return len(self.callers)


def begin(threads, **command):
    """The replies so far, and an event that is set after the last."""
    replies, done = [], threading.Event()

    def hear(reply):
        if "done" in reply:
            done.set()
        elif "progress" not in reply:  # whether there is any depends on the host's speed
            replies.append(json.loads(json.dumps(reply, allow_nan=False)))

    threads.submit("page", json.loads(json.dumps(command)), hear)
    return replies, done


def ask(session, **command):
    """All the replies as one."""
    replies = [{"unfinished": True}]
    while replies and replies[-1].get("unfinished"):
        replies = []
        session.execute(json.loads(json.dumps(command)), replies.append)
        assert replies.pop() == {"done": True}
    told = {key: value for reply in replies for key, value in reply.items() if key != "progress"}
    return json.loads(json.dumps(told, allow_nan=False))


def made_in_python(problem=FIRST, **options):
    simulation = augnet.Simulation(problem, **USUAL | options)
    simulation.run()
    return simulation.trace


def edited(problem, field, *place_and_value):
    data, (*outer, last, value) = problem.to_dict(), place_and_value
    (data[field][outer[0]] if outer else data[field])[last] = value
    return augnet.Problem(**data)


def utility(*lines):
    head = "class Mine:\n    def utility(self, item, signal, knapsack):"
    return "\n        ".join([head, *lines])


def run_code(student, code):
    if not student.page.locator(".lab-editor").is_visible():
        student.press("Your rule")
    student.page.fill(".lab-editor textarea", code)
    student.page.press(".lab-editor textarea", "Control+Enter")


class User:
    """Works the lab in a page, or in a notebook's frame."""

    def __init__(self, page, frame=None):
        self.page, self.frame = page, frame or page
        page.set_default_timeout(browser.PATIENCE)
        self.wait()

    def wait(self):
        """For the picture."""
        self.frame.wait_for_function(_IDLE, arg=["prove", "map", "bands"], polling=20)

    def settle(self):
        """For all that follows the picture, too: the map, the bands and a slow proof."""
        self.frame.wait_for_function(_IDLE, arg=[], polling=20)

    def press(self, name):
        lab = self.frame.locator("#lab-rail, #lab-side, #lab-pin")
        lab.get_by_role("button", name=name, exact=True).click()
        self.wait()

    def keys(self, *keys):
        """Move the player, which may have to ask for an epoch."""
        for key in keys:
            browser.press(self.page, key)
            self.wait()

    def go_to_first_epoch(self):
        self.frame.evaluate("player.goToAnchor({kind: 'epoch', k: 1}, 'epoch')")
        self.wait()
        return self

    def field(self, label):
        return self.frame.get_by_label(label, exact=True)

    def type(self, label, text):
        self.field(label).fill(text)
        self.field(label).blur()
        self.wait()

    def choose(self, name, choice):
        self.frame.select_option(f"[name={name}]", choice)
        self.wait()

    def sees(self, selector, text):
        expect(self.frame.locator(selector)).to_contain_text(text)

    def sees_work(self):
        expect(self.frame.get_by_role("progressbar")).to_be_visible()

    def download(self, what):
        if not self.frame.locator(".lab-keep").is_visible():
            self.press("Keep")
        with self.page.expect_download() as waiting:
            self.press(f"Download {what}")
        return waiting.value

    def link(self):
        """The part of the address from # on."""
        return self.page.evaluate("lab.store().then(() => location.hash)")

    def open(self, link):
        self.link()  # the address lags an edit, and going to the same address does nothing
        self.page.evaluate("(link) => { location.hash = link }", link)
        browser.until(self.page, "() => !lab.hasLink")
        self.wait()

    def reload(self):
        self.page.reload()
        self.wait()

    def leave_a_lost_server(self):
        """The page's failed requests are no fault. It goes on trying until it is closed."""
        self.page.close()
        self.page.faults[:] = [f for f in self.page.faults if "Failed to load resource" not in f]

    def trace(self):
        return augnet.Trace.load(self.download("the trace as .jsonl").path())
