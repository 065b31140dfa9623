"""Make pandas tables. augnet itself does not need pandas."""

from typing import Any

from augnet.errors import SettingsError


def data_frame(data: Any, columns: tuple[str, ...] | list[str] | None = None) -> Any:
    """Return a DataFrame of these rows, or of this dict of columns."""
    try:
        import pandas
    except ImportError:
        raise SettingsError("to_frame needs pandas. Install it with: pip install pandas") from None
    return pandas.DataFrame(data, columns=columns)
