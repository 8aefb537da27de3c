"""The specification sheet for a vendor, as a spreadsheet."""

from hxsizer.results.documents import Revision, Specification
from hxsizer.results.models import as_built
from hxsizer.units.display import Display
from hxsizer.views.drawings.elevation import unit_drawing
from hxsizer.views.sheet.contents import sheet_rows
from hxsizer.views.sheet.workbook import workbook


def specification_sheet(specified: Specification, earlier: Revision | None = None) -> bytes:
    """Return the content of an xlsx file.

    It has no verdict, margin or likely range, which are the buyer's.
    """
    show = Display(specified.case.units)
    drawing = (
        unit_drawing(specified.case, as_built(specified.result), show) if specified.has_hardware else None
    )
    return workbook(sheet_rows(specified, earlier, drawing, show), drawing, show)
