"""The document for a design review: one HTML file that needs nothing else."""

import hxsizer.views.drawings.backend  # noqa: F401

# isort: split

import hashlib
import importlib.metadata
import math
import re
from concurrent.futures import Executor
from pathlib import Path

from markupsafe import Markup
from matplotlib.figure import Figure

from hxsizer.case.file.loading import CaseFile, read_case_file
from hxsizer.case.file.writing import case_text
from hxsizer.case.inputs.model import Case
from hxsizer.correlations.effectiveness import effectiveness
from hxsizer.errors import InfeasibleError
from hxsizer.files import FileName, write_whole
from hxsizer.results.models import Result, as_built
from hxsizer.run.all_conditions import solve
from hxsizer.studies.batch import Progress
from hxsizer.studies.review import Rating, Review, review
from hxsizer.studies.worksheet import worksheet
from hxsizer.units import kinds
from hxsizer.units.display import Display, UnitSystem
from hxsizer.views import changes, control, datasheet, hardware, tables
from hxsizer.views import summary as judgement
from hxsizer.views.drawings import exchanger_plots
from hxsizer.views.drawings.elevation import unit_drawing
from hxsizer.views.drawings.plotting import rendered
from hxsizer.views.templates import environment


def figures(case: Case) -> dict[str, Figure]:
    """The report's figures by name: cross_section, circumference, temperatures, resistances, correlations.

    With a change of phase there are also temperature_against_duty and quality; with steam on a valve, stall.
    """
    return _figures(review(case.model_copy(update={"uncertainty": None})))


def report(
    case: Case | FileName,
    output: FileName | None = None,
    *,
    against: Case | FileName | None = None,
    units: UnitSystem | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> str:
    """The report's HTML, also written to `output` if that is given. Pass a path to show the file as typed.

    An `output` that ends in .xlsx gets the specification sheet instead, and the text returned is empty.
    """
    return write_report(case, output, against, units, executor, progress)[1]


def write_report(
    case: Case | FileName,
    output: FileName | None,
    against: Case | FileName | None,
    units: UnitSystem | None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> tuple[Result, str]:
    source = _source(case)
    shown = Case.model_validate(dict(source.case) | {"units": units or source.case.units})
    earlier = None if against is None else _source(against)
    with source.blamed():
        if output is not None and Path(output).suffix.casefold() == ".xlsx":
            from hxsizer.views.sheet import specification_sheet

            result = solve(shown)
            write_whole(output, specification_sheet(shown, result))
            return result, ""
        study = review(shown, executor, progress)
        page = _page(source, study, earlier)
    if output is not None:
        write_whole(output, page)
    return study.result, page


def _source(case: Case | FileName) -> CaseFile:
    if not isinstance(case, Case):
        return read_case_file(case)
    text = case_text(case)
    return CaseFile(case, "case built in Python", text, hashlib.sha256(text.encode()).hexdigest(), {})


def _figures(study: Review) -> dict[str, Figure]:
    show, built = Display(study.case.units), as_built(study.result)
    plots = {"temperatures": exchanger_plots.temperatures(built, show)}
    if study.case.exchanger.outer_tube.dimensions():
        plots["cross_section"] = exchanger_plots.cross_section(study.performance.system.geometry, built, show)
    if built.wall:
        plots["circumference"] = exchanger_plots.circumference(built.wall, show)
        plots["resistances"] = exchanger_plots.resistances(built)
    if built.changes_phase:
        plots["temperature_against_duty"] = exchanger_plots.temperature_against_duty(built, show)
        plots["quality"] = exchanger_plots.quality(built, show)
    if study.stall_curve:
        plots["stall"] = exchanger_plots.stall_chart(study.stall_curve, built.stall_load, show)
    if study.comparison:
        plots["correlations"] = exchanger_plots.correlations(study.comparison, show)
    return plots


def _inline(name: str, figure: Figure) -> Markup:
    """The figures hold no text of the user's. Their ids are made unique, as they share one page."""
    svg = rendered(figure, "svg").decode()
    svg = re.sub(r'(\bid="|href="#|url\(#)', rf"\1{name}-", svg[svg.index("<svg") :])
    return Markup(re.sub(r' xmlns(:xlink)?="[^"]*"', "", svg))


def _solved_or_refused(earlier: CaseFile, units: UnitSystem) -> Rating:
    try:
        with earlier.blamed():
            return solve(earlier.case.model_copy(update={"units": units}))
    except InfeasibleError as error:
        return error


def _closed_form(study: Review) -> str | None:
    result = study.by_solver["ntu"]
    if not isinstance(result, Result) or study.performance.system.sections > 1:
        return None
    if result.ntu is None or result.capacity_ratio is None:
        return None
    closed = effectiveness(result.ntu, result.capacity_ratio, study.case.exchanger.arrangement)
    if study.performance.system.counterflow:
        formula = (
            "[1 − exp(−NTU (1 − Cr))] / [1 − Cr exp(−NTU (1 − Cr))]"
            if result.capacity_ratio < 0.9999
            else "NTU / (1 + NTU)"
        )
    else:
        formula = "[1 − exp(−NTU (1 + Cr))] / (1 + Cr)"
    return (
        f"By hand: ε = {formula} = {closed:.4f}, with NTU = U A / Cmin = {result.ntu:.4g} and Cr = "
        f"{result.capacity_ratio:.4f}."
    )


def _page(source: CaseFile, study: Review, earlier: CaseFile | None) -> str:
    case, result = study.case, study.result
    show, built = Display(case.units), as_built(result)
    templates = environment("views")
    templates.filters["basename"] = lambda name: Path(name).name
    changed_inputs = changed_results = None
    if earlier:
        revisions = {"Earlier": _solved_or_refused(earlier, case.units), "This revision": result}
        changed_inputs = changes.changed_inputs(earlier.case, case, show)
        changed_results = changes.result_table(revisions, show)
    return templates.get_template("report/report.html").render(
        source=source,
        case=case,
        study=study,
        result=result,
        verdict=judgement.verdict_of(result),
        built=built,
        show=show,
        kinds=kinds,
        datasheet=datasheet,
        judgement=judgement,
        hardware=hardware,
        control=control,
        tables=tables,
        drawing=unit_drawing(case, built, show),
        degrees=math.degrees,
        figures=_figures(study),
        inline=_inline,
        worksheet=worksheet(study.performance, built, show),
        clean=changes.result_table({"Fouled": built, "Clean": study.clean}, show) if study.clean else None,
        solvers=changes.result_table(
            {"Marching": study.by_solver["marching"], "ε-NTU": study.by_solver["ntu"]}, show
        ),
        closed_form=_closed_form(study),
        earlier=earlier,
        changed_inputs=changed_inputs,
        changed_results=changed_results,
        versions={name: importlib.metadata.version(name) for name in ("hxsizer", "CoolProp")},
    )
