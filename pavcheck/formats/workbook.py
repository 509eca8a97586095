"""The cells of .xlsx and .ods workbooks, as the text that a CSV export would hold."""

import io
from decimal import Decimal

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_sheets(data: bytes) -> dict[str, list[list[str]]] | None:
    """The rows of each sheet, from cell A1 on. None if this is no workbook, or a damaged one."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
    except (CalamineError, OSError):
        return None
    return {
        name: [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        for name, sheet in sheets.items()
    }


def _text(value: object) -> str:
    """
    >>> _text(1.0), _text(1.3), _text(1e22), _text(True)
    ('1', '1.3', '10000000000000000000000', 'True')
    """
    if isinstance(value, float):
        return f"{Decimal(repr(value)):f}".removesuffix(".0")
    return str(value).replace("\r\n", "\n")
