"""Read what a drawn frame or slide says."""

import itertools

import pytest

import augnet


def slow(*cases):
    return [pytest.param(case, marks=pytest.mark.slow) for case in cases]


def texts(animation, frame):
    animation.frame(frame)
    return [words for words, _ in animation.canvas.texts]


def rows(canvas, left, right, top=125, bottom=720):
    """The lines of text within some columns of pixels, each from left to right."""
    lines = []
    inside = [(w, b) for w, b in canvas.texts if left <= b.x < right and top <= b.y < bottom]
    for words, box in sorted(inside, key=lambda text: text[1].y + text[1].height / 2):
        middle = box.y + box.height / 2
        if not lines or middle - lines[-1][0] > 3:
            lines.append((middle, []))
        lines[-1][1].append((box.x, words))
    return [[words for _, words in sorted(line)] for _, line in lines]


def assert_tidy(canvas, where, width=1280, height=720):
    """No text overlaps another, leaves the frame or is too small to be text."""
    for words, box in canvas.texts:
        assert 0 <= box.x <= box.right <= width, (where, words)
        assert 0 <= box.y <= box.bottom <= height, (where, words)
        assert box.height >= 7, (where, words)
    for (one, a), (other, b) in itertools.combinations(canvas.texts, 2):
        beside = a.right <= b.x + 1 or b.right <= a.x + 1
        assert beside or a.bottom <= b.y + 1 or b.bottom <= a.y + 1, (where, one, other)


def with_long_names(problem, scale=1):
    arrays = (scale * array for array in (problem.values, problem.requirements, problem.capacities))
    long = "An exceedingly long name, number {} of those that spreadsheets have $x_^ 日本".format
    return augnet.Problem(
        *arrays,
        items=map(long, range(problem.n)),
        resources=map(long, range(problem.m)),
        name=long(0),
    )
