"""The animator: a trace in a window, as a movie, or one frame at a time."""

from augnet.view.animator.animation import Animation, animate, check_options, check_output

__all__ = ["Animation", "animate", "check_options", "check_output"]
