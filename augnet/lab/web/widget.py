"""The lab as a notebook widget: the same page in a frame, the same commands over its messages."""

from collections.abc import Iterable
from typing import Any, Unpack

from augnet.base.argument_checks import check_whole
from augnet.base.typed_data import Data
from augnet.errors import OutputError
from augnet.lab.config import LabConfig
from augnet.lab.session.session import Session
from augnet.lab.web import page
from augnet.problem import Problem
from augnet.problem.examples import example
from augnet.search import Search, SearchKeywords, SearchRecord, Settings
from augnet.trace import Trace
from augnet.view.player.page import read

_DEFAULT_HEIGHT = 620


class Lab:
    """The lab in a notebook: change anything, and watch the network answer.

    Make it the last line of a cell. It answers while the kernel is idle.

    Parameters
    ----------
    problem : Problem, Trace, Result or SearchRecord, optional
        What to open on; by default the example "first". A trace is run again with its method and
        changes. A result or a saved search is shown as it is, and any of its epochs can be opened.
    heuristics, strategies : iterable, default ()
        More of your own, to choose from on the page.
    height : int, default 620
        In pixels. The default shrinks to fit a low window.
    prove : bool or float, default True
        How long to look for the optimum, as in `play`.
    **options
        The method to open with, as in `solve`: `heuristic` (default "kmw"), `strategy` ("static"),
        `reading` ("tables"), `epochs` (3), `restarts` (0), `alpha`, `rf` (3), `bf` (10), `seed`
        (0), `engine`, `initial_node`, `item_node` and `knapsack_node`. The lab uses one core
        whatever `jobs` says, and refuses a `time_limit`.

    Attributes
    ----------
    widget : anywidget.AnyWidget
        The widget itself, for a layout of ipywidgets.

    Raises
    ------
    SettingsError
        If an option is not valid.
    LimitError
        If the problem has more than 500 items or 30 resources.
    OutputError
        If anywidget is not installed.

    Examples
    --------
    >>> import augnet
    >>> lab = augnet.Lab(augnet.example("first"), heuristic="st")
    >>> lab.settings.heuristic, lab.settings.epochs
    ('st', 3)
    """

    def __init__(
        self,
        problem: Problem | Search | None = None,
        *,
        heuristics: Iterable[object] = (),
        strategies: Iterable[object] = (),
        height: int = _DEFAULT_HEIGHT,
        prove: bool | float = True,
        **options: Unpack[SearchKeywords],
    ) -> None:
        check_whole("height", height, least=200)
        source = example() if problem is None else problem
        config = LabConfig(
            source, options, heuristics=heuristics, strategies=strategies, prove=prove
        )
        self._recipe = config.recipe  # of the picture on show
        self._stored: object = None  # what the page wants back after a reload
        self._session = Session(config)
        self._session.commands["recall"] = lambda job: job.send(work=self._stored)
        self.widget = _new_widget(int(height))
        self.widget.on_msg(lambda _widget, message, _buffers: self._receive(message))

    @property
    def problem(self) -> Problem:
        """The problem on show, with every edit."""
        return self._session.run_of(self._recipe).problem

    @property
    def settings(self) -> Settings:
        """The method on show."""
        return self._session.run_of(self._recipe).settings

    @property
    def record(self) -> SearchRecord:
        """The epochs of the search on show, with every change made by hand."""
        return self._session.run_of(self._recipe).record

    @property
    def trace(self) -> Trace:
        """Every signal of the search on show. For too long a search this raises `LimitError`."""
        return self._session.run_of(self._recipe).whole_trace()

    def close(self) -> None:
        """Take the lab off the page. Its properties can still be read."""
        self.widget.close()

    def _receive(self, message: Data) -> None:
        """Answer at once, on the kernel's own thread: Colab drops what other threads send."""
        name, request = str(message.get("page")), message.get("command")
        if "work" in message:
            self._stored = message["work"]
        if not isinstance(request, dict):
            return

        def reply(answer: Data) -> None:
            if request.get("do") == "run" and "data" in answer:
                self._recipe = request["recipe"]
            self.widget.send({"page": name, "id": request.get("id"), "reply": answer})

        try:
            self._session.execute(request, reply)
        except KeyboardInterrupt:  # the page waits for the end of every command
            reply({"error": "The kernel was interrupted."})
            reply({"done": True})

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

    class LabWidget(anywidget.AnyWidget):
        _esm = read("augnet.lab.web", "widget.js")
        _page = traitlets.Unicode(page.html()).tag(sync=True)
        height = traitlets.Int().tag(sync=True)
        fits_window = traitlets.Bool().tag(sync=True)

    return LabWidget(height=height, fits_window=height == _DEFAULT_HEIGHT)
