"""The earlier way to a workbook's sheets. `augnet.io.formats.workbook_sheets` replaces it."""

from types import SimpleNamespace

from augnet.io.formats import workbook_sheets


def unpack(data: bytes, source: str) -> list[SimpleNamespace]:
    """Return every sheet of a workbook."""
    sheets = workbook_sheets(data, source) or []
    return [SimpleNamespace(title=x.title, is_visible=x.is_visible, sheet=x) for x in sheets]
