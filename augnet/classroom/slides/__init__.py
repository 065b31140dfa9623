"""A run as a deck of slides for a lecture."""

from augnet.classroom.slides.deck import Deck, check_output, slides

__all__ = ["Deck", "check_output", "slides"]
