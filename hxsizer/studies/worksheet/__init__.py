"""The calculation, laid out so that it can be checked by hand."""

from hxsizer.results.documents import Step
from hxsizer.results.models import Result
from hxsizer.run.figures import midplane_of
from hxsizer.solver import Performance, zones_of
from hxsizer.studies.worksheet.heat import duty_steps, film_steps, flow_steps, resistance_steps
from hxsizer.studies.worksheet.heat_loss import heat_loss_steps
from hxsizer.studies.worksheet.pressure import pressure_drop_steps
from hxsizer.studies.worksheet.station import Station
from hxsizer.studies.worksheet.two_phase import changing_film_steps, zone_steps
from hxsizer.units import kinds
from hxsizer.units.display import Display


def worksheet(performance: Performance, result: Result, show: Display) -> dict[str, list[Step]]:
    """Return the steps of the calculation, in order, under their headings."""
    middle = Station(performance, result, show, midplane_of(performance))
    zones = zones_of(performance)
    sheet: dict[str, list[Step]] = {}
    for number, zone in enumerate(zones if result.resistances else (), start=1):
        at = Station(performance, result, show, zone.middle) if len(zones) > 1 else middle
        label = f"Zone {number}: " if len(zones) > 1 else ""
        for flow, mixture in zip(at.section.flows, at.section.mixtures, strict=True):
            if flow.passage.lacking:
                continue  # its film is given, and stand-ins must not be shown
            heading = f"{label}{flow.passage.side.capitalize()} film, {show(at.position, kinds.LENGTH)} along"
            if mixture:
                sheet[heading] = list(changing_film_steps(at, mixture))
            else:
                sheet[heading] = [*flow_steps(at, flow), *film_steps(at, flow)]
        zone_duty = zone_steps(at, zone) if label else ()
        sheet[f"{label}Overall coefficient"] = [*resistance_steps(at), *zone_duty]
    sheet["Duty"] = list(duty_steps(middle))
    if performance.system.surroundings:
        sheet["Heat loss"] = list(heat_loss_steps(middle))
    for flow in middle.section.flows:
        if flow.passage.knows_flow:
            sheet[f"{flow.passage.side.capitalize()} pressure drop"] = list(pressure_drop_steps(middle, flow))
    return sheet
