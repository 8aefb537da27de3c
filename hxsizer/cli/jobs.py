"""`rate`, `size` and `report`."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

import hxsizer
from hxsizer.cli.app import (
    CaseArgument,
    JobsOption,
    JsonOption,
    Units,
    UnitsOption,
    app,
    check_outputs,
    opened,
    print_json,
    report_failure,
    reporting,
    tell,
)
from hxsizer.errors import CaseError, Problem
from hxsizer.views.failures import Status

Mode = Literal["rate", "size"]
Cases = Annotated[
    list[Path], typer.Argument(metavar="CASE...", help="YAML case files, or folders of them.", readable=False)
]
DetailsOption = Annotated[
    bool, typer.Option("--details", help="Show the properties, the dimensionless numbers and the methods.")
]
ProfileOption = Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Write the axial profile.")]


@app.command()
def rate(
    cases: Cases,
    as_json: JsonOption = False,
    units: UnitsOption = None,
    profile: ProfileOption = None,
    details: DetailsOption = False,
) -> None:
    """What does this exchanger do, and with how much to spare?"""
    _run("rate", cases, as_json, units, profile, details)


@app.command()
def size(
    cases: Cases,
    as_json: JsonOption = False,
    units: UnitsOption = None,
    profile: ProfileOption = None,
    details: DetailsOption = False,
) -> None:
    """How long must it be?"""
    _run("size", cases, as_json, units, profile, details)


def _run(
    job: Mode, paths: list[Path], as_json: bool, units: Units | None, profile: Path | None, details: bool
) -> None:
    single = len(paths) == 1 and not paths[0].is_dir()
    with reporting(paths[0] if single else None, as_json):
        if profile and not single:
            raise CaseError("--profile takes one case at a time.")
        status = (
            _one(job, paths[0], as_json, units, profile, details)
            if single
            else _several(job, paths, as_json, units)
        )
    raise typer.Exit(status)


def _solved(job: Mode, path: Path, units: Units | None) -> tuple["hxsizer.Case", "hxsizer.Result"]:
    from hxsizer.model.requirements import check_complete

    with opened(path, units, partial(check_complete, job)) as case:
        return case, hxsizer.rate(case) if job == "rate" else hxsizer.size(case)


def _status(result: "hxsizer.Result") -> Status:
    return Status.SOLVED if result.passed else Status.LIMIT_BROKEN


def _one(
    job: Mode, path: Path, as_json: bool, units: Units | None, profile: Path | None, details: bool
) -> Status:
    check_outputs(profile, [path])
    case, result = _solved(job, path, units)
    if profile:
        from hxsizer.files import write_whole
        from hxsizer.units.display import Display
        from hxsizer.views.spreadsheets import profile_csv

        write_whole(profile, profile_csv(result.installed or result, Display(case.units)))
    if as_json:
        print_json(result.model_dump(mode="json"))
    else:
        from hxsizer.views.terminal.rating import print_datasheet

        print_datasheet(case, result, details)
    return _status(result)


def _files_in(path: Path) -> list[Path]:
    found = (
        sorted(file for file in path.iterdir() if file.suffix.lower() in (".yaml", ".yml"))
        if path.is_dir()
        else []
    )
    return found or [path]


def _several(job: Mode, paths: list[Path], as_json: bool, units: Units | None) -> Status:
    from hxsizer.views.terminal.rating import print_summary

    statuses: list[Status] = []
    documents: list[dict[str, Any]] = []
    outcomes: list[tuple[str, hxsizer.Result | str]] = []
    for path in (file for given in paths for file in _files_in(given)):
        try:
            if path.is_dir():
                raise CaseError(Problem("holds no .yaml files. Check the folder.", file=str(path)))
            _, result = _solved(job, path, units)
        except Exception as error:  # one bad file does not stop the rest
            status, document = report_failure(error, path)
            refusal = "BAD INPUT" if status is Status.BAD_INPUT else f"REFUSED: {document['error']['code']}"
            outcomes.append((str(path), refusal))
        else:
            status, document = _status(result), result.model_dump(mode="json")
            outcomes.append((str(path), result))
        statuses.append(status)
        documents.append(document)
    if as_json:
        print_json(documents)
    else:
        print_summary(outcomes)
    return max(statuses)


@app.command()
def report(
    case: CaseArgument,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="The report, as .html; or the specification sheet, as .xlsx.",
        ),
    ],
    against: Annotated[
        Path | None, typer.Option(metavar="OLD", help="An earlier revision, to show what changed.")
    ] = None,
    as_json: JsonOption = False,
    units: UnitsOption = None,
    jobs: JobsOption = None,
) -> None:
    """Write the document for the design review."""
    from hxsizer.cli.workers import working
    from hxsizer.documents import write_report

    with reporting(case, as_json):
        check_outputs(output, [case, against], spreadsheet=True)
        with working("Sampling", jobs) as helpers:
            result, _ = write_report(case, output, against, units.system if units else None, **helpers)
        tell(f"Wrote {output}. {result.verdict}.")
        if as_json:
            print_json(result.model_dump(mode="json"))
    raise typer.Exit(_status(result))
