from types import SimpleNamespace

import pytest
from browser import browser, page

from augnet.classroom.worksheet import class_folder

__all__ = ["browser", "page"]


@pytest.fixture(scope="module")
def blank_players():
    """Leave each solution's player empty. It is half of a sheet's cost, and has its own tests."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(class_folder, "play", lambda trace: SimpleNamespace(html=""))
        yield
