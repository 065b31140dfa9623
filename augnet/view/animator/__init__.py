"""The animator: a run or a whole search in a window, as a movie, or one frame at a time.

`animation` is the public interface, and `window` the interactive one. Both take their frames from
`frame_source`. `frame_layout` places the `panels` of a signal, a pass or an epoch on a `canvas`,
and `search_layout` draws the search level. Both time their frames by `pacing`, and `movie_writers`
encodes them.
"""

from augnet.view.animator.animation import Animation, animate, check_options, check_output

__all__ = ["Animation", "animate", "check_options", "check_output"]
