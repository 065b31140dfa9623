import math
from dataclasses import dataclass

import pytest

from augnet.base.typed_data import call_with
from augnet.errors import InputError


@dataclass
class Sample:
    rows: list[tuple[int, ...]]
    by_item: dict[int, float]
    note: str | None = "none"


GOOD = {"rows": [[1, 2]], "by_item": {"3": 7, "4": "inf"}, "other": 1}


def test_data_becomes_what_the_annotations_say():
    assert call_with(Sample, GOOD) == Sample([(1, 2)], {3: 7, 4: math.inf})
    assert call_with(Sample, GOOD | {"note": None}, rows="known").rows == "known"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"rows": []}, '"by_item" is missing.'),
        (GOOD | {"rows": "12"}, '"rows" must be a list.'),
        (GOOD | {"rows": [[True]]}, 'Each entry of each entry of "rows" must be a whole number.'),
        (GOOD | {"by_item": {"1": math.nan}}, 'Each entry of "by_item" must be a number.'),
        (GOOD | {"by_item": {"1": 10**400}}, 'Each entry of "by_item" must be a number.'),
        (GOOD | {"note": 5}, '"note" must be text in quotes.'),
    ],
)
def test_data_of_the_wrong_shape_is_refused_by_name(data, message):
    with pytest.raises(InputError) as caught:
        call_with(Sample, data)
    assert str(caught.value) == message
