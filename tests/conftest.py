import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("MPLBACKEND", "Agg")
os.environ.pop("COLUMNS", None)  # or the stepper would wrap at the width of whoever runs the tests
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def inputs():
    """Small made-up files, as people save them."""
    return ROOT / "tests" / "inputs"


@pytest.fixture(scope="session")
def shared_data():
    """The benchmark data, which is not part of the project."""
    folder = Path(os.environ.get("AUGNET_SHARED", ROOT.parent / "shared")) / "data"
    if not (folder / "orlib").is_dir():
        pytest.skip("no OR-Library data: set AUGNET_SHARED to a folder that holds data/orlib")
    return folder
