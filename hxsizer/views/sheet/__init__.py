"""The specification sheet for a vendor, as a spreadsheet."""

from hxsizer.case.inputs.model import Case
from hxsizer.results.models import Result, as_built
from hxsizer.units.display import Display
from hxsizer.views.drawings.elevation import unit_drawing
from hxsizer.views.sheet.contents import sheet_rows
from hxsizer.views.sheet.workbook import workbook


def specification_sheet(case: Case, result: Result) -> bytes:
    show = Display(case.units)
    drawing = unit_drawing(case, as_built(result), show)
    return workbook(sheet_rows(case, result, drawing.caption, show), drawing, show)
