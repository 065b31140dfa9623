"""Put a lecture's slides into a PDF."""

import warnings
from collections.abc import Callable
from numbers import Integral
from pathlib import Path

from matplotlib import style
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from augnet.base.atomic_files import PathLike, atomic_path, check_writable
from augnet.classroom.slides.layout import SlideCanvas, SlidePainter
from augnet.classroom.slides.outline import featured_change, lecture
from augnet.classroom.slides.whole_paper import whole_paper
from augnet.errors import AugnetWarning, SettingsError
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof
from augnet.explain.weight_map import weight_map
from augnet.search import Search, Settings, record_of


def slides(
    trace: Search, *, prove: Proof = True, settings: Settings | None = None, full: bool = False
) -> "Deck":
    """Make a 16:9 deck of a run, with one idea on a slide and a question before each decision.

    Parameters
    ----------
    trace : Trace, Simulation, Result or SearchRecord
        The run, with at least one whole epoch. Of a search that kept no trace, the deck shows the
        best epoch.
    prove : bool, float or Optimum, default True
        How to come by the optimum for the last slides, as in `augnet.animate`.
    settings : Settings, optional
        The run's settings. The weight map runs the heuristic again, so it needs them for a
        heuristic or a node of your own.
    full : bool, default False
        Go on, with built-in examples, to the rest of the paper: the other heuristic, the learning
        strategy, the results, and whether it learns.

    Returns
    -------
    Deck
        The slides, which are drawn when they are saved or asked for.

    Raises
    ------
    SettingsError
        If `trace` is none of these, or has no whole epoch whose packing fits.

    Examples
    --------
    >>> import augnet
    >>> simulation = augnet.Simulation(augnet.example("first"), heuristic="kmw", strategy="none")
    >>> _ = simulation.run()
    >>> slides(simulation.trace).slides[-1].kind
    'verdict'
    """
    return Deck(trace, prove, settings, full)


def check_output(path: PathLike) -> None:
    """Refuse, before any work, a file that a deck cannot be saved as.

    Parameters
    ----------
    path : str or os.PathLike
        The PDF file that is to be written.

    Raises
    ------
    SettingsError
        If the name does not end in .pdf.
    OutputError
        If the file cannot be written.
    """
    if Path(path).suffix.lower() != ".pdf":
        raise SettingsError(f"Cannot save slides as {path}. End the name in .pdf.")
    check_writable(path)


class Deck:
    """The slides of a run. `len()` counts them, and they are numbered from 0.

    Parameters
    ----------
    trace, prove, settings, full
        As in `slides`.

    Attributes
    ----------
    slides : list of Slide
        What each slide says.
    story : Story
        All that is worked out about the run, such as its verdict.
    """

    def __init__(
        self,
        trace: Search,
        prove: Proof = True,
        settings: Settings | None = None,
        full: bool = False,
    ) -> None:
        record = record_of(trace)
        record.header.require_figure_1("A deck of slides")
        if record.best_epoch is None:
            raise SettingsError("Slides need a trace with a whole epoch whose packing fits.")
        self.story = Story(record.signals(record.best_epoch), prove, record)
        plane, change = None, featured_change(self.story)
        items = change.map_items if change and len(change.map_items) == 2 else None
        try:
            plane = weight_map(record, items, settings) if record.problem.n > 1 else None
        except SettingsError as error:
            warnings.warn(f"The slides have no weight map. {error}", AugnetWarning, stacklevel=3)
        usual, self._plane = lecture(self.story, plane), plane
        self.slides = whole_paper(self.story, usual) if full else usual

    def __len__(self) -> int:
        return len(self.slides)

    def page(self, number: int) -> Figure:
        """Draw a slide on a new figure.

        Parameters
        ----------
        number : int
            The slide, counted from 0, or from the end if negative.

        Returns
        -------
        matplotlib.figure.Figure
            The slide, 960 by 540 points.

        Raises
        ------
        SettingsError
            If there is no such slide.
        """
        return self.sheet(number).figure

    def sheet(self, number: int) -> SlideCanvas:
        """Draw a slide as `page` does, and keep a record of what is written where.

        Parameters
        ----------
        number : int
            The slide, counted from 0, or from the end if negative.

        Returns
        -------
        SlideCanvas
            Its `figure` is the slide, and its `texts` are each line with its place.

        Raises
        ------
        SettingsError
            If there is no such slide.
        """
        if not isinstance(number, Integral) or not -len(self) <= number < len(self):
            raise SettingsError(f"There is no slide {number}: they run from 0 to {len(self) - 1}.")
        slide = self.slides[number]
        with style.context("default"):
            painter = SlidePainter(slide.story or self.story, self._plane)
            return painter.paint(slide, number % len(self) + 1)

    def save(self, path: PathLike, progress: Callable[[float], None] | None = None) -> Path:
        """Write the deck as a PDF, whole or not at all.

        Parameters
        ----------
        path : str or os.PathLike
            The file, whose name ends in .pdf.
        progress : callable, optional
            It is called after each slide with the share that is done, from 0 to 1.

        Returns
        -------
        pathlib.Path
            The file that was written.

        Raises
        ------
        SettingsError
            If the name does not end in .pdf.
        OutputError
            If the file cannot be written.
        """
        check_output(path)
        about = {"Title": self.story.trace.problem.name, "Creator": "augnet", "CreationDate": None}
        with (
            atomic_path(path) as scratch,
            style.context(["default", {"pdf.fonttype": 42}]),  # some publishers refuse Type 3
            scratch.open("wb") as file,
            PdfPages(file, metadata=about) as pdf,
        ):
            for number in range(len(self)):
                pdf.savefig(self.page(number))
                if progress:
                    progress((number + 1) / len(self))
        return Path(path)
