"""Letters come from a font that has them, and lines keep their order."""

import warnings

import numpy as np
import pytest
from matplotlib import __version_info__
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath, text_to_path

from augnet.view import fonts
from augnet.view.animator.canvas import Canvas
from augnet.view.fonts import glyph, text_width


def test_a_letter_comes_from_an_installed_font_that_has_it():
    missing = glyph("\ufffd", 20, False)[0].vertices
    assert np.array_equal(glyph("\U0010fffd", 20, False)[0].vertices, missing)
    if not fonts.family_for("帐"):
        pytest.skip("no font with Chinese letters is installed")
    for bold in (False, True):
        with warnings.catch_warnings(action="error"):  # such a font may have no Latin letters
            outline, advance = glyph("帐", 20, bold)
        assert advance == pytest.approx(20, abs=0.5)
        assert not np.array_equal(outline.vertices, missing)


def test_a_line_is_as_wide_as_matplotlib_sets_it():
    font, line = FontProperties(family=[fonts.USUAL], size=100), "million 10 kg"
    width, *_ = text_to_path.get_text_width_height_descent(line, font, ismath=False)
    assert text_width(line, 100) == pytest.approx(width, rel=0.025)


@pytest.mark.parametrize(
    "pieces",
    [["Tent 29"], ["خيمة", " goes in."], ["كيس نوم", ", ", "אוהל", " 63.5"], ["T1 (", "帐篷", ")"]],
)
def test_a_name_in_another_script_is_a_piece_of_its_own(pieces):
    assert fonts.split_by_script("".join(pieces)) == pieces


@pytest.mark.skipif(__version_info__ < (3, 11), reason="an older matplotlib does not join letters")
def test_a_frame_joins_an_arabic_name_and_keeps_it_in_its_place():
    canvas, name = Canvas(Figure()), "خيمة"
    canvas.text(0, 0, f"{name} in", 100)
    (joined, x, *_), (_, after, *_), _ = canvas._letters
    theirs = TextPath((0, 0), name, prop=FontProperties(family=[fonts.USUAL], size=100))
    assert np.allclose(joined.vertices * (1, -1), theirs.vertices)
    assert x + joined.vertices[:, 0].max() < after
    assert text_width(name, 100) < 0.9 * sum(text_width(letter, 100) for letter in name)
