"""Stamp travelling signals onto a finished picture, which is far quicker than drawing them."""

from collections.abc import Iterator

import numpy as np
from matplotlib.colors import to_rgba

from augnet.base.arrays import Floats
from augnet.view.animator.canvas import PULSE_RADIUS
from augnet.view.animator.movie_writers import MovieFrame, Pixels
from augnet.view.animator.pacing import TICK
from augnet.view.palette import INK, ORANGE

_REACH = PULSE_RADIUS + 2
_DISTANCE = np.hypot(*np.ogrid[-_REACH : _REACH + 1, -_REACH : _REACH + 1])[..., None]
_DISC, _FILL = (np.clip(PULSE_RADIUS + rim - _DISTANCE, 0, 1) for rim in (1.3, -0.3))
_COLOUR = 255 * (_FILL * to_rgba(ORANGE) + (_DISC - _FILL) * to_rgba(INK)) + 0.5
_CLEAR = 1 - _DISC


def moving_signal_frames(pixels: Pixels, pulses: list[Floats]) -> Iterator[MovieFrame]:
    """Yield a movie frame with the signals at each tick's points, and restore the picture."""
    for tick, points in enumerate(pulses):
        spots = [pixels[_around([point])] for point in points.tolist()]
        covered = [spot.copy() for spot in spots]
        for spot in spots:
            spot[:] = spot * _CLEAR + _COLOUR
        frame, moved = MovieFrame(pixels, TICK), pulses[tick - 1].tolist() + points.tolist()
        yield frame._replace(area=_around(moved)) if tick else frame
        for spot, was in zip(spots, covered, strict=True):
            spot[:] = was


def _around(points: list[list[float]]) -> tuple[slice, slice]:
    """Return the rows and columns that signals at these points touch."""
    columns, rows = (
        slice(int(min(axis)) - _REACH, int(max(axis)) + _REACH + 1)
        for axis in zip(*points, strict=True)
    )
    return rows, columns
