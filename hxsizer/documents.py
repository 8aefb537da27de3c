"""`report` and `figures`: a case is solved and studied, and the outcome is handed to a view."""

from concurrent.futures import Executor
from pathlib import Path

from hxsizer.case.file.loading import CaseFile, file_of, read_case_file
from hxsizer.case.inputs.model import Case
from hxsizer.errors import InfeasibleError
from hxsizer.files import FileName, write_whole
from hxsizer.rating import solve
from hxsizer.results.documents import Revision
from hxsizer.results.models import Result
from hxsizer.studies.batch import Progress
from hxsizer.studies.review import review
from hxsizer.studies.specification import specification
from hxsizer.units.display import UnitSystem
from hxsizer.views.report.figures import Figure, figures_of
from hxsizer.views.report.page import report_page


def figures(case: Case) -> dict[str, Figure]:
    """Return the report's figures by name.

    They are cross_section, circumference, temperatures, resistances and correlations. With a change of phase
    there are also temperature_against_duty and quality; with steam on a valve, stall.
    """
    return figures_of(review(case.model_copy(update={"uncertainty": None})))


def report(
    case: Case | FileName,
    output: FileName | None = None,
    *,
    against: Case | FileName | None = None,
    units: UnitSystem | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> str:
    """Return the report's HTML, and write it to `output` if that is given.

    Pass a path to show the file as typed.

    An `output` that ends in .xlsx gets the specification sheet instead, and the text returned is empty.
    """
    return write_report(case, output, against, units, executor, progress)[1]


def write_report(
    case: Case | CaseFile | FileName,
    output: FileName | None,
    against: Case | FileName | None,
    units: UnitSystem | None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> tuple[Result | None, str]:
    """Do as `report` does, and return the result as well. An enquiry rates no unit, and has none."""
    source = _source(case)
    shown = Case.model_validate(dict(source.case) | {"units": units or source.case.units})
    earlier = None if against is None else _revision(_source(against), shown.units)
    if output is not None and Path(output).suffix.casefold() == ".xlsx":
        from hxsizer.views.sheet import specification_sheet

        with source.blamed():
            specified = specification(shown, source.typed_flows())
        write_whole(output, specification_sheet(specified, earlier))
        return specified.result if specified.has_hardware else None, ""
    with source.blamed():
        reviewed = review(shown, executor, progress)
    page = report_page(source, reviewed, earlier)
    if output is not None:
        write_whole(output, page)
    return reviewed.result, page


def _source(case: Case | CaseFile | FileName) -> CaseFile:
    if isinstance(case, CaseFile):
        return case
    return file_of(case, "case built in Python") if isinstance(case, Case) else read_case_file(case)


def _revision(source: CaseFile, units: UnitSystem) -> Revision:
    try:
        with source.blamed():
            return Revision(source, solve(source.case.model_copy(update={"units": units})))
    except InfeasibleError as error:
        return Revision(source, error)
