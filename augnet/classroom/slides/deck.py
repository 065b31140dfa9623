"""Put a lecture's slides into a PDF."""

import warnings
from collections.abc import Callable
from numbers import Integral
from pathlib import Path

from matplotlib import style
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from augnet.base.atomic_files import PathLike, atomic_path, check_writable
from augnet.classroom.slides.canvas import SlideCanvas
from augnet.classroom.slides.layout import SlidePainter
from augnet.errors import AugnetWarning, SettingsError
from augnet.explain.handouts.slide_text import lecture
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof
from augnet.explain.weight_map.builder import WeightMap, weight_map
from augnet.search import Settings
from augnet.trace import Trace


def slides(trace: Trace, *, prove: Proof = True, settings: Settings | None = None) -> "Deck":
    """A 16:9 deck of a run, with one idea on a page and a question before each key decision.

    `prove` says how to come by the optimum, as in `animate`. The weight map runs the heuristic
    again, so for one of your own give its `settings` too.
    """
    return Deck(trace, prove, settings)


def check_output(path: PathLike) -> None:
    """Refuse, before any work, a file that cannot be made."""
    if Path(path).suffix.lower() != ".pdf":
        raise SettingsError(f"Cannot save slides as {path}. End the name in .pdf.")
    check_writable(path)


class Deck:
    """The slides of a trace. `len()` counts them; they are numbered from 0."""

    def __init__(self, trace: Trace, prove: Proof = True, settings: Settings | None = None) -> None:
        if not isinstance(trace, Trace):
            raise SettingsError("Give a trace, such as simulation.trace or result.trace_epoch().")
        self.story = Story(trace, prove)
        if self.story.best is None:
            raise SettingsError("Slides need a trace with a whole epoch whose packing fits.")
        plane = _weight_map(self.story, settings)
        self.slides, self._painter = lecture(self.story, plane), SlidePainter(self.story, plane)

    def __len__(self) -> int:
        return len(self.slides)

    def page(self, number: int) -> Figure:
        """Draw a slide on a new figure, counting from the end if negative."""
        return self.sheet(number).figure

    def sheet(self, number: int) -> SlideCanvas:
        """The same, with a record of what is written where."""
        if not isinstance(number, Integral) or not -len(self) <= number < len(self):
            raise SettingsError(f"There is no slide {number}: they run from 0 to {len(self) - 1}.")
        with style.context("default"):
            return self._painter.paint(self.slides[number], number % len(self) + 1)

    def save(self, path: PathLike, progress: Callable[[float], None] | None = None) -> Path:
        """Write the deck as a PDF, whole or not at all."""
        check_output(path)
        about = {"Title": self.story.trace.problem.name, "Creator": "augnet", "CreationDate": None}
        with (
            atomic_path(path) as scratch,
            style.context("default"),
            scratch.open("wb") as file,
            PdfPages(file, metadata=about) as pdf,
        ):
            for number in range(len(self)):
                pdf.savefig(self.page(number))
                if progress:
                    progress((number + 1) / len(self))
        return Path(path)


def _weight_map(story: Story, settings: Settings | None) -> WeightMap | None:
    if story.trace.problem.n < 2:
        return None
    try:
        return weight_map(story, settings=settings)
    except SettingsError as error:
        warnings.warn(f"The slides have no weight map. {error}", AugnetWarning, stacklevel=4)
        return None
