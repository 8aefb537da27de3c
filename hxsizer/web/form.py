"""The form as a view of the case's text: what each field shows, and what typing in one does to the text."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from pydantic import BaseModel, Field

from hxsizer.case.file.edits import Edit, edited, entry, flow_key, inputs_of
from hxsizer.case.file.rewriting import flow_text, leaves
from hxsizer.case.file.starter import JOBS, init
from hxsizer.case.file.yaml_tree import Tree, read_tree
from hxsizer.case.inputs.model import SIDES
from hxsizer.case.inputs.operating import may_change
from hxsizer.case.inputs.stream import FLOWS
from hxsizer.case.tables.columns import layout_of
from hxsizer.case.tables.headings import IGNORED, MEANINGS
from hxsizer.errors import CaseError, Problem
from hxsizer.spelling import in_words
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.units.numbers import tidy
from hxsizer.units.quantities import conversion
from hxsizer.views.templates import environment
from hxsizer.web import fields
from hxsizer.web.document import Document

TEMPLATES = environment("web/templates")
_NUMBER_AND_UNIT = re.compile(r"([-+−]?[0-9.,][0-9.,/ -]*(?:[eE][-+]?[0-9]+)?)(?<![ /-]) ?([^0-9 .,][^'\"]*)")
_BARE_NUMBER = re.compile(r"[-+0-9.,e]+")
_ALSO_TAKEN = {
    kinds.MASS_FLOW: (kinds.VOLUME_FLOW, kinds.MOLAR_FLOW, kinds.VELOCITY, kinds.CAPACITY_RATE),
    kinds.VISCOSITY: (kinds.KINEMATIC_VISCOSITY,),
}


class Typed(BaseModel):
    """What is in a control. A blank removes the input."""

    path: list[str] = Field(min_length=1, max_length=8)
    value: Any


class Starter(NamedTuple):
    name: str
    question: str
    title: str
    text: str


def _starters() -> Iterator[Starter]:
    for name in JOBS:
        text = init(name)
        question = re.split(r":? {2}", text.removeprefix("# "))[0]
        yield Starter(name, question, inputs_of(text).value["title"], text)


def page(document: Document | None) -> str:
    changeable = [path for path in fields.fields() if may_change(path) and ".fluid." not in path]
    return TEMPLATES.get_template("page.html").render(
        document=document,
        sections=fields.sections(),
        starters=list(_starters()),
        changeable={path: in_words(path) for path in changeable},
    )


def problem_entry(problem: Problem) -> dict[str, Any]:
    """With the name of the field at which it shows, which may be a section's."""
    path = [str(key) for key in problem.path if not isinstance(key, int)]
    if path[:1] and path[0] in SIDES and (problem.kind == "no_flow" or (path[1:2] and path[1] in FLOWS)):
        path = [path[0], FLOWS[0]]
    where = in_words(".".join(path)) or (f"Line {problem.line}" if problem.line else "The case")
    field = ".".join(path).removesuffix(".name")
    return {"field": field, "line": problem.line, "where": where, "message": problem.message}


def _listed(text: str) -> str | list[str]:
    """`40, 100 °C` is two values. Those with no unit take the last one's."""
    items = [item.strip() for item in re.split(r";|, ", re.sub(r"[][]", "", text)) if item.strip()]
    if len(items) < 2:
        return text.strip("[]")
    unit = parts[2] if (parts := _NUMBER_AND_UNIT.fullmatch(items[-1])) else ""
    return [f"{item} {unit}".strip() if _BARE_NUMBER.fullmatch(item) else item for item in items]


def _edit(typed: Typed) -> Edit:
    field, value = fields.fields().get(".".join(typed.path)), typed.value
    if isinstance(value, str):
        # A table may start with an empty cell.
        value = (value if typed.path[-1] == "table" else value.strip()) if value.strip() else None
    if isinstance(value, str) and field and field.kind is kinds.FRACTION:
        value = value.removesuffix(f" {fields.PLAIN_FRACTION}")
    if isinstance(value, str) and field and field.takes_list:
        value = _listed(value)
    if isinstance(value, str) and field and field.path.endswith("composition"):
        try:
            value = read_tree(f"{{{value.strip('{}')}}}").value
        except CaseError:
            raise CaseError(
                Problem("needs a list such as methane: 90 %, ethane: 10 %.", tuple(typed.path))
            ) from None
    # A fluid that has properties keeps them when it is renamed.
    is_fluid = len(typed.path) == 2 and typed.path[1] == "fluid"
    return (*typed.path, "name") if is_fluid else tuple(typed.path), value


def is_unit_of(field: fields.Field, unit: str) -> bool:
    for kind in (field.kind, *_ALSO_TAKEN.get(field.kind, ())) if field.kind else ():
        with suppress(CaseError):
            return bool(conversion(tidy(unit), kind))
    return False


def _apart(field: fields.Field, values: list[str]) -> tuple[str, str | None]:
    """The numbers, and the unit that they share, for the menu beside them."""
    parts = [found for value in values if (found := _NUMBER_AND_UNIT.fullmatch(value))]
    if len(parts) == len(values) and len({own[2] for own in parts}) == 1 and is_unit_of(field, parts[0][2]):
        return ", ".join(own[1] for own in parts), parts[0][2]
    if any(_BARE_NUMBER.fullmatch(value) and value != "0" for value in values):
        return ", ".join(values), fields.PLAIN_FRACTION if field.kind is kinds.FRACTION else ""
    return ", ".join(values), None


def _shown(tree: Tree, field: fields.Field, show: Display) -> dict[str, str | None]:
    """`unit` is None where the text names none, and then the menu keeps its own, or takes the `usual` one."""
    path = tuple(field.path.split("."))
    if path[-1] == FLOWS[0]:
        path = (path[0], flow_key(tree, path[0]))
    value = entry(tree, path)
    if path[-1] == "fluid" and isinstance(value, dict):
        value = value.get("name")
    values = value if isinstance(value, list) else [] if value is None else [value]
    text, unit = _apart(
        field, [flow_text(own)[1:-1] if isinstance(own, dict) else str(own) for own in values]
    )
    usual = next(iter(field.units), "")
    if field.kind and field.kind is not kinds.FRACTION:
        usual = show.unit(field.kind)
    return {"name": ".".join(path), "text": text, "unit": unit, "usual": usual}


def _usual_mode(tree: Tree) -> str:
    exchanger = entry(tree, ("exchanger",))
    keys = set(exchanger) if isinstance(exchanger, dict) else set()
    if keys & {"length", "hairpins", "area", "ua"}:
        return "rate"
    tube = entry(tree, ("exchanger", "inner_tube"))
    has_size = isinstance(tube, dict) and any(re.search("diameter|nps|dn", key) for key in tube)
    return "size" if has_size or "overall_coefficient" in keys else "design"


def _table_columns(tree: Tree, side: str) -> list[tuple[str, str]]:
    """Return each heading of a stream's table, with what it is read as.

    A fault is reported with the answer.
    """
    text = entry(tree, (side, "fluid", "table"))
    stated = entry(tree, (side, "fluid", "columns"))
    meanings = {str(key): str(value) for key, value in stated.items()} if isinstance(stated, dict) else {}
    with suppress(CaseError):
        if isinstance(text, str):
            return layout_of(text, meanings).read_as
    return []


def _view(text: str) -> dict[str, Any]:
    tree = inputs_of(text)
    show = Display("US" if str(tree.value.get("units")).upper() == "US" else "SI")
    changes = [
        {
            "path": path,
            "label": f"{path[1]}: {in_words('.'.join(map(str, path[2:])))}",
            "text": flow_text(value) if not isinstance(value, str) else value,
        }
        for path, value in leaves(tree.value.get("operating_cases"), ("operating_cases",))
        if len(path) > 2
    ]
    heading = (entry(tree, ("document", "tag")), tree.value.get("title"))
    return {
        "heading": " · ".join(part for part in heading if isinstance(part, str) and part),
        "units": show.system,
        "mode": _usual_mode(tree),
        "fields": {path: _shown(tree, field, show) for path, field in fields.fields().items()},
        "changes": changes,
        "tables": {side: _table_columns(tree, side) for side in SIDES},
        "meanings": [*MEANINGS, IGNORED],
    }


def after_edits(text: str, typed: list[Typed]) -> dict[str, Any]:
    """`settled` is the text before the last edit. The page applies what is typed next in that field to it, so
    that a value which is cleared and typed again keeps its line.
    """
    settled, problems, view = text, list[dict[str, Any]](), None
    for own in typed:
        settled = text
        try:
            text = edited(text, [_edit(own)])
        except CaseError as error:
            problems += map(problem_entry, error.problems)
    try:
        view = _view(text)
    except CaseError as error:
        problems = list(map(problem_entry, error.problems))
    return {"text": text, "settled": settled, "view": view, "problems": problems}
