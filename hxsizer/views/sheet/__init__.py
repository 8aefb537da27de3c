"""The specification sheet for a vendor, as a spreadsheet."""

from hxsizer.results.documents import Revision, Specification
from hxsizer.results.models import as_built
from hxsizer.units.display import Display
from hxsizer.views.drawings.elevation import unit_drawing
from hxsizer.views.sheet.contents import sheet_rows
from hxsizer.views.sheet.workbook import workbook


def specification_sheet(specified: Specification, earlier: Revision | None = None) -> bytes:
    """Return the content of an xlsx file. The verdict, margin and likely range are the buyer's alone."""
    show = Display(specified.case.units)
    built = as_built(specified.result)
    # The outlets that the unit would reach give its margin away, so it is drawn with those that are required.
    drawn = specified.required.model_copy(update={"hairpins": built.hairpins, "length": built.length})
    drawing = unit_drawing(specified.case, drawn, show) if specified.has_hardware else None
    return workbook(sheet_rows(specified, earlier, drawing, show), drawing, show)
