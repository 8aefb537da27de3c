"""The cells of a CSV or xlsx file, however it was saved."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from hxsizer.errors import CaseError, Problem
from hxsizer.files import LARGEST_READINGS, FileName, decode, read_bytes

MOST_ROWS = 1_000_000
MOST_COLUMNS = 1000

Line = tuple[int, list[Any]]  # the line or row number, and its cells

_LARGEST_UNPACKED = 16 * LARGEST_READINGS
_MOST_CELLS = 20_000_000  # in a workbook, with the blanks between those that hold something
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def layouts(name: FileName) -> Iterator[tuple[str | None, Iterator[Line]]]:
    """Each way that the file might hold a table: every worksheet, with its name, or every delimiter."""
    content = read_bytes(name, LARGEST_READINGS)
    if content.startswith(_OLD_EXCEL):
        raise CaseError(
            Problem("is an old or a protected Excel file. Save it as xlsx or CSV.", file=str(name))
        )
    if content.startswith(b"PK\x03\x04"):
        return ((title, iter(sheet)) for title, sheet in _worksheets(content, name).items())
    text = decode(content, name)
    return ((None, _delimited(text, delimiter, name)) for delimiter in ";\t,|")


def _delimited(text: str, delimiter: str, name: FileName) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error as error:
        problem = Problem(
            f"is not a table ({error}). Check its quotes.", file=str(name), line=reader.line_num
        )
        raise CaseError(problem) from None


def _without_trailing_blanks(row: Sequence[Any]) -> list[Any]:
    """A cell that has only a format can lie thousands of columns to the right."""
    filled = (place for place, cell in enumerate(row, start=1) if cell is not None)
    return list(row[: max(islice(filled, len(row) - row.count(None)), default=0)])


def _worksheets(content: bytes, name: FileName) -> dict[str, list[Line]]:
    import openpyxl

    try:
        if (
            sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > _LARGEST_UNPACKED
        ):
            raise ValueError("it unpacks to over 1 GiB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets: dict[str, list[Line]] = {}
            cells = 0
            # Of sheets that are alike, the first is read, and a hidden one is usually an old copy.
            for sheet in sorted(book.worksheets, key=lambda own: own.sheet_state != "visible"):
                sheet.reset_dimensions()  # some programs state them wrongly
                lines = sheets[sheet.title] = []
                for number, row in enumerate(islice(sheet.iter_rows(values_only=True), MOST_ROWS + 100), 1):
                    lines.append((number, _without_trailing_blanks(row[:MOST_COLUMNS])))
                    if (cells := cells + len(lines[-1][1]) + 1) > _MOST_CELLS:
                        raise ValueError(f"it spans over {_MOST_CELLS:,} cells; remove those that are unused")
            return sheets
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        raise CaseError(
            Problem(f"cannot be read as xlsx ({error}). Save it again, or as CSV.", file=str(name))
        ) from None
