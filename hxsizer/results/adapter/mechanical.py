"""A result's mechanical figures: the pressure screens, and the pipes' differential expansion."""

from hxsizer.case.catalogues.strength import STRENGTHS
from hxsizer.case.inputs.model import Case
from hxsizer.results.models import Mechanical
from hxsizer.rules.hazards.wall_pressure import screens_of
from hxsizer.rules.pipes import pipes_in_service
from hxsizer.solver import Performance

_ASSEMBLED_AT = 293.15


def mechanical_of(case: Case, performance: Performance) -> Mechanical:
    system, exchanger, profiles = performance.system, case.exchanger, performance.profiles
    inner = outer = expansion = None
    if not system.geometry.lumped:
        loss, weights = profiles.stations.section.heat_loss, profiles.weights[performance.row]
        inner = float(weights @ (profiles.wall.mean.tube + profiles.wall.mean.annulus)[performance.row] / 2)
        outer = float(
            weights @ (loss.shell_temperature if loss else profiles.conditions.annulus)[performance.row]
        )
        metals = [
            STRENGTHS.get(name or "")
            for name in (exchanger.inner_tube.likely_material(), exchanger.shell_material())
        ]
        if metals[0] and metals[1] and not exchanger.coil:  # a coil takes it up by flexing
            growth = metals[0].expansion * (inner - _ASSEMBLED_AT) - metals[1].expansion * (
                outer - _ASSEMBLED_AT
            )
            expansion = 1e-6 * growth * system._replace(length=performance.overall.length).entry_length
    return Mechanical(
        inner_tube_temperature=inner,
        outer_tube_temperature=outer,
        differential_expansion=expansion,
        screens=tuple(screens_of(case, pipes_in_service(case, performance))),
    )
