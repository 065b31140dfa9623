"""Read a file's text, and look at the problem or the refusal that comes of it."""

import pytest

from augnet.io import ReadError, ReadOptions, parse


def read(content, **options):
    return parse(content.encode(), "file", ReadOptions(**options))[0]


def numbers(entry):
    data = entry.problem.to_dict()
    return data["values"], data["requirements"], data["capacities"]


def refusal(content, **options):
    with pytest.raises(ReadError) as caught:
        read(content, **options)
    assert "--" not in caught.value.fact
    return caught.value


def offered(error):
    return [(remedy.option, remedy.value) for remedy in error.remedies]
