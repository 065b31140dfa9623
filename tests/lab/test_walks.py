"""Seeded random walks through the lab.

After each step the screen must be that of a fresh run of the work, and Undo must lead back through
all that was entered.
"""

import random

import pytest
from browser import until, watched_page
from lab_support import FIRST, User, ask, utility
from playwright.sync_api import expect

from augnet.lab.config import LabConfig
from augnet.lab.session.session import Session
from augnet.lab.standalone.worker import load_typed

RULES = [utility("return signal"), utility("return -signal"), utility("return signal / 0")]
ENTERED = """() => {
  const { recipe, pinned, code, sweep } = lab.work;
  return JSON.parse(JSON.stringify({ recipe, pinned, code, sweep }));
}"""
# Where the work cannot run, the picture is of earlier work, which a fresh tab does not have.
ON_SCREEN = """() => {
  const current =
    "#name, #method, #position, #headline, #run-title, #map, #lab-pin, .lab-changes, .lab-sweep, ";
  const parts = `${lab.view.isCurrent ? current : ""}.lab-warning p, #lab-drawer [name]`;
  return [...document.querySelectorAll(parts)]
    .filter((part) => part.checkVisibility())
    .flatMap((part) => part.matches("#map")
      ? [...part.querySelectorAll(":scope > text:not([class])")].map((axis) => axis.textContent)
      : `${part.value ?? part.innerText} ${part.ariaInvalid}`.split("\\n"));
}"""


class Walk:
    """Each action is a generator, which yields after each step that it takes."""

    def __init__(self, user, seed, witness=None):
        self.user, self.page, self.witness, self.random = (
            user,
            user.page,
            witness,
            random.Random(seed),
        )
        self.past, self.future, self.now = [], [], self.entered()
        self.links = [user.link()]
        self.python = Session(LabConfig(FIRST))
        self.python.config.methods.load_typed = load_typed

    def entered(self):
        return self.page.evaluate(ENTERED)

    def take(self, actions):
        for name in actions:
            print(name)
            for _ in getattr(self, name)():
                self.user.settle()
                if (now := self.entered()) != self.now:
                    self.past, self.future, self.now = [*self.past, self.now], [], now
                self.check_screen()
        while self.past:
            next(self.undo())

    def check_screen(self):
        self.page.mouse.move(0, 0)
        self.links.append(link := self.user.link())
        if self.witness:
            self.witness.page.goto("about:blank")
            self.witness.page.goto(self.page.url.partition("#")[0].replace("&afresh", "") + link)
            self.witness.settle()
            assert self.page.evaluate(ON_SCREEN) == self.witness.page.evaluate(ON_SCREEN)
        fresh = ask(self.python, do="run", recipe=self.now["recipe"])
        if "never runs unasked" in self.page.inner_text(".lab-warning") or "error" in fresh:
            expect(self.page.locator("html.lab-outdated")).to_be_attached()
            return
        shown = self.page.evaluate("lab.view.isCurrent && lab.view.shown")
        assert [shown[key] for key in ("verdict", "changes", "stopped")] == [
            fresh[key] for key in ("verdict", "changes", "stopped")
        ]
        assert self.page.inner_text("#name") == self.now["recipe"]["table"]["name"]

    def show(self, panel):
        if self.page.evaluate("lab.work.panel") != panel:
            self.user.press(panel)

    def edit(self):
        self.show("Problem")
        table = self.entered()["recipe"]["table"]
        i, j = self.random.randrange(len(table["rows"])), self.random.randrange(3)
        table["rows"][i][j] = text = self.random.choice(["3", "8", "12", "31", "x"])
        self.page.fill(f"[name=cell-{i}-{j}]", text)
        self.page.locator(f"[name=cell-{i}-{j}]").blur()
        assert self.entered()["recipe"]["table"] == table
        yield

    def example(self):
        self.show("Problem")
        self.user.field("Pick an example").select_option(self.random.choice(["refill", "first"]))
        self.page.focus("#lab-heading")
        yield

    def method(self):
        self.show("Method")
        choices = [("heuristic", "st"), ("heuristic", "kmw"), ("strategy", "dynamic")]
        self.user.choose(*self.random.choice([*choices, ("strategy", "static")]))
        yield

    def drag(self):
        self.show("Weights")
        self.user.settle()
        box = self.page.locator(".lab-slide").nth(self.random.randrange(3)).bounding_box()
        x, y = box["x"] + box["width"] * self.random.random(), box["y"] + box["height"] / 2
        self.page.mouse.move(box["x"] + box["width"] / 2, y)
        self.page.mouse.down()
        self.page.mouse.move(x, y, steps=3)
        self.page.mouse.up()
        assert self.entered()["recipe"]["table"] == self.now["recipe"]["table"]
        yield

    def pin(self):
        self.user.press("Swap" if self.now["pinned"] and self.random.random() < 0.7 else "Pin")
        yield

    def move(self):
        self.page.focus("#play")
        for key in self.random.sample(["e", "p", "a", "m", "ArrowRight", "ArrowRight", "End"], 2):
            self.user.keys(key)
            until(self.page, "() => !player.fetching")
        yield

    def sweep(self):
        self.show("Was it luck?")
        self.user.field("Seeds").fill(str(self.random.randrange(2, 5)))
        self.user.press("Run")
        yield
        if self.page.locator(".sweep-dot:visible").count():
            self.page.locator(".sweep-dot").last.click(force=True)
            yield

    def rule(self):
        self.show("Your rule")
        self.page.fill(".lab-editor textarea", self.random.choice(RULES))
        self.page.locator(".lab-editor textarea").blur()
        yield
        self.user.press("Run")
        yield

    def stop(self):
        if self.page.locator("html.lab-outdated").count() or not self.witness:
            return
        self.show("Method")
        self.page.get_by_role("button", name="Run the paper's whole search").click()
        until(self.page, "() => lab.view.run.reply.epochs || lab.view.run.state !== 'waiting'")
        # Its button goes as soon as the search ends.
        self.page.evaluate("lab.view.run.state === 'waiting' && lab.stop()")
        yield
        yield from self.undo()

    def undo(self):
        # A step may have changed only the place, which is not among what is entered.
        while self.past and self.entered() == self.now:
            self.user.press("Undo")
        if self.past:
            self.future, self.now = [*self.future, self.now], self.past.pop()
        assert self.entered() == self.now
        yield

    def redo(self):
        while (
            self.future
            and self.entered() == self.now
            and self.page.evaluate("lab.canMove('future')")
        ):
            self.user.press("Redo")
        if self.future and self.entered() != self.now:
            self.past, self.now = [*self.past, self.now], self.future.pop()
        assert self.entered() == self.now
        yield

    def reload(self):
        self.user.reload()
        assert self.entered() == self.now
        yield

    def link(self):
        self.user.open(self.random.choice(self.links))
        yield


ACTIONS = [
    "edit",
    "example",
    "method",
    "drag",
    "pin",
    "move",
    "sweep",
    "undo",
    "redo",
    "reload",
    "link",
]


@pytest.fixture
def witness(browser, server):
    """A second tab, which opens the link of every step."""
    with watched_page(browser) as page:
        page.add_init_script("if (location.hash) sessionStorage.clear()")
        page.goto(server.address)
        yield User(page)
    assert not [fault for fault in page.faults if "Failed to load" not in fault]


def test_a_short_walk(user, witness):
    Walk(user, 0, witness).take(random.Random(0).sample(ACTIONS, len(ACTIONS)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 5))
def test_a_long_walk(user, witness, seed):
    Walk(user, seed, witness).take(random.Random(seed).choices([*ACTIONS, "stop"], k=30))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_a_walk_with_typed_rules_in_the_one_file_lab(write, page, seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    page.goto(write("first"))
    actions = random.Random(seed).choices([*ACTIONS, *["rule"] * 3], k=20)
    Walk(User(page), seed).take(actions)
