"""Two cases, or two results, side by side."""

from collections.abc import Iterator, Mapping
from typing import Any

from hxsizer.assessment.verdict import verdict
from hxsizer.case.file.writing import as_typed
from hxsizer.case.inputs.fields import Model
from hxsizer.case.inputs.model import Case
from hxsizer.case.inputs.paths import numeric_inputs
from hxsizer.errors import InfeasibleError
from hxsizer.results.models import Result, as_built
from hxsizer.units import kinds
from hxsizer.units.display import MISSING, Display
from hxsizer.views.datasheet import Rows, figure_at
from hxsizer.views.tables import Table

_FIGURES = (
    ("Duty", "duty", kinds.DUTY),
    ("Heat loss", "heat_loss", kinds.DUTY),
    ("Length", "length", kinds.LENGTH),
    ("Length for the target", "required_length", kinds.LENGTH),
    ("Overdesign", "overdesign", kinds.FRACTION),
    ("Overall coefficient", "overall_coefficient", kinds.COEFFICIENT),
    ("Effectiveness", "effectiveness", kinds.FRACTION),
    ("Tube outlet", "tube.outlet_temperature", kinds.TEMPERATURE),
    ("Annulus outlet", "annulus.outlet_temperature", kinds.TEMPERATURE),
    ("Hottest wall", "wall.maximum", kinds.TEMPERATURE),
    ("Tube pressure drop", "tube.pressure_drop", kinds.PRESSURE_DROP),
    ("Annulus pressure drop", "annulus.pressure_drop", kinds.PRESSURE_DROP),
)


def result_table(outcomes: Mapping[str, Result | InfeasibleError], show: Display) -> Table:
    """Two results and the change from the first to the second. One that was refused gives its reason."""
    results = [as_built(outcome) if isinstance(outcome, Result) else None for outcome in outcomes.values()]
    rows = []
    for label, name, kind in _FIGURES:
        first, second = (figure_at(result, name) for result in results)
        if (first is None and second is None) or (name == "heat_loss" and not (first or second)):
            continue
        if first is None or second is None:
            change = MISSING
        elif kind is kinds.TEMPERATURE:
            change = f"{show.convert(second - first, kinds.TEMPERATURE_DIFFERENCE):+z.1f}"
        elif kind is kinds.FRACTION:
            change = f"{100 * (second - first):+z.1f}"
        else:
            change = f"{100 * (second / first - 1):+z.1f} %" if first else MISSING
        rows.append((label, show.unit(kind), show.number(first, kind), show.number(second, kind), change))
    verdicts = (verdict(one) if isinstance(one, Result) else f"REFUSED. {one}" for one in outcomes.values())
    return Table(("", "", *outcomes, "Change"), [*rows, ("Verdict", "", *verdicts, "")], "llrrr")


def _inputs(model: Model, above: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in model:
        if isinstance(value, Model):
            yield from _inputs(value, f"{above}{key}.")
        elif value is not None and key != "uncertainty":
            yield f"{above}{key}", value


def _same(first: Any, second: Any) -> bool:
    """The same value in other units is no change."""
    if isinstance(first, tuple) and isinstance(second, tuple):
        return len(first) == len(second) and all(map(_same, first, second))
    if isinstance(first, float) and isinstance(second, float):
        return abs(first - second) <= 1e-9 * abs(first)
    return bool(first == second)


def input_text(path: str, value: Any, show: Display, digits: int = 5) -> str:
    if isinstance(value, tuple | list):
        return "; ".join(input_text(path, item, show, digits) for item in value)
    if isinstance(value, float) and path in numeric_inputs(Case):
        kind = numeric_inputs(Case)[path].kind
        return f"{show.convert(value, kind):.{digits}g} {show.unit(kind)}".strip()
    return "not given" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def changed_inputs(old: Case, new: Case, show: Display) -> Rows:
    before, after = (
        dict(_inputs(case))
        | {f"uncertainty.{path}": item for path, item in as_typed(case, show).get("uncertainty", {}).items()}
        for case in (old, new)
    )
    rows = []
    for path in after | before:
        pair = before.get(path), after.get(path)
        if path != "units" and not _same(*pair):
            digits = 5 if len({input_text(path, value, show) for value in pair}) == 2 else 11
            rows.append((path, *(input_text(path, value, show, digits) for value in pair)))
    return rows
