"""The lab as a notebook widget: the same page in a frame, the same commands over its messages."""

from collections.abc import Iterable
from typing import Any

from augnet.base.argument_checks import check_whole
from augnet.errors import OutputError
from augnet.lab.session.config import LabConfig
from augnet.lab.session.job import CommandJob
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Session
from augnet.lab.session.threads import CommandThreads
from augnet.lab.session.validation import Data
from augnet.problem import Problem
from augnet.problem.examples import example
from augnet.search import Settings
from augnet.trace import Trace


class Lab:
    """Change anything, and watch the network answer. Make it the last line of a cell.

    It takes the options of `Settings`, and opens with one run of KMW, with 3 epochs. `heuristics`
    and `strategies` are more of your own, to choose from on the page. `height` is in pixels.
    `prove` is how long to look for the optimum, as in `play`.
    """

    def __init__(
        self,
        problem: Problem | Trace | None = None,
        *,
        heuristics: Iterable[object] = (),
        strategies: Iterable[object] = (),
        height: int = 620,
        prove: bool | float = True,
        **options: Any,
    ) -> None:
        check_whole("height", height, least=200)
        source = example() if problem is None else problem
        self._opening = LabConfig(
            source, options, heuristics=heuristics, strategies=strategies, prove=prove
        )
        self._recipe = self._opening.recipe  # of the picture on show
        self._work: object = None  # what the page wants back after a reload
        self._own = Session(self._opening)
        self._pages = CommandThreads(self._own)
        self.widget = _new_widget(int(height))
        self.widget.on_msg(lambda _widget, message, _buffers: self._hear(message))

    @property
    def problem(self) -> Problem:
        """The problem on show, with every edit."""
        return self._run().problem

    @property
    def settings(self) -> Settings:
        """The method on show."""
        return self._run().settings

    @property
    def trace(self) -> Trace:
        """The run on show, with every change made by hand."""
        return self._run().trace

    def close(self) -> None:
        """End its work and take it off the page. `problem` and `trace` can still be read."""
        self._pages.close()
        self.widget.close()

    def _run(self) -> LabRun:
        return self._own.run_of(self._recipe, CommandJob(lambda _reply: None))

    def _hear(self, message: Data) -> None:
        name, command = str(message.get("page")), message.get("command")
        if "work" in message:
            self._work = message["work"]
        if message.get("closed"):
            self._pages.close(name)
        if not isinstance(command, dict):
            return

        def reply(said: Data) -> None:
            if command.get("do") == "run" and "script" in said:
                self._recipe = command["recipe"]
            self.widget.send({"page": name, "id": command.get("id"), "reply": said})

        if command.get("do") == "recall":
            reply({"work": self._work})
            reply({"done": True})
        else:
            reply({"heard": True})
            self._pages.submit(name, command, reply)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        data, metadata = self.widget._repr_mimebundle_(**options)
        return data | {"text/plain": repr(self)}, metadata

    def __repr__(self) -> str:
        return f"<Lab of {self._recipe['table']['name']!r}: it shows in a running notebook>"


def _new_widget(height: int) -> Any:
    try:
        import anywidget
        import traitlets
    except ImportError:
        raise OutputError(
            "augnet.Lab needs anywidget: pip install anywidget, then reload the "
            "notebook's page. Outside a notebook, run: augnet lab"
        ) from None
    from augnet.lab.web import page
    from augnet.view.player.page import read

    class LabWidget(anywidget.AnyWidget):
        _esm = read("augnet.lab.web", "widget.js")
        _page = traitlets.Unicode(page.html()).tag(sync=True)
        height = traitlets.Int().tag(sync=True)

    return LabWidget(height=height)
