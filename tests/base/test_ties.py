"""The rule for ties, and how numbers that tie or nearly tie are printed."""

from math import inf, nextafter

import pytest

from augnet.base.number_format import apart
from augnet.base.ties import leaders, ranking, tied, winner

NOISY_SIX = nextafter(6, 7)


@pytest.mark.parametrize("pair", [(6, NOISY_SIX), (-6, -NOISY_SIX), (0, 0), (inf, inf)])
def test_tied(pair):
    assert tied(*pair) and tied(*pair[::-1])


@pytest.mark.parametrize("pair", [(6, 6 + 1e-13), (0, 1e-300), (1e308, inf), (-inf, inf), (1, -1)])
def test_not_tied(pair):
    assert not tied(*pair) and not tied(*pair[::-1])


def test_the_lowest_index_of_a_tie_comes_first():
    scores = {4: NOISY_SIX, 3: 2.0, 2: 6.0, 1: nextafter(2, 3), 0: 5.0}
    assert (leaders(scores), winner(scores), ranking(scores)) == ([2, 4], 2, [2, 4, 0, 1, 3])
    assert ranking(scores, smallest=True) == [1, 3, 0, 2, 4]
    assert winner(scores, smallest=True) == 1
    assert winner(scores, among=lambda index: index != 2) == 4
    assert winner(scores, among=lambda index: False) is None


@pytest.mark.parametrize(
    ("pair", "texts"),
    [
        ((NOISY_SIX, 6), ("6", "6")),
        ((nextafter(200, 0), 200), ("200", "200")),
        ((199.97, 200), ("199.97", "200")),
        ((39.67, 39.71), ("39.67", "39.71")),
        ((inf, 2.5), ("∞", "2.5")),
    ],
)
def test_numbers_are_printed_apart_unless_they_tie(pair, texts):
    assert apart(*pair) == texts
