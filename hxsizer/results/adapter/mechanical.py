"""A result's mechanical figures: the pressure screens, and the pipes' differential expansion."""

from hxsizer.case.catalogues.strength import STRENGTHS
from hxsizer.results.models import Mechanical, PressureScreen
from hxsizer.rules.hazards.wall_pressure import screens_of
from hxsizer.run.condition import Rated

_ASSEMBLED_AT = 293.15


def mechanical_of(rated: Rated) -> Mechanical:
    performance = rated.performance
    exchanger = rated.case.exchanger
    profiles = performance.profiles
    inner = outer = expansion = None
    if not performance.system.geometry.lumped:
        row = performance.row
        loss = profiles.stations.section.heat_loss
        inner = float(
            profiles.weights[row] @ (profiles.wall.mean.tube[row] + profiles.wall.mean.annulus[row]) / 2
        )
        outer = float(
            profiles.weights[row] @ (loss.shell_temperature if loss else profiles.conditions.annulus)[row]
        )
        tube = STRENGTHS.get(exchanger.inner_tube.likely_material() or "")
        shell = STRENGTHS.get(exchanger.shell_material() or "")
        if tube and shell and not exchanger.coil:  # a coil takes it up by flexing
            strain = tube.expansion * (inner - _ASSEMBLED_AT) - shell.expansion * (outer - _ASSEMBLED_AT)
            expansion = 1e-6 * strain * performance.system._replace(length=rated.length).entry_length
    return Mechanical(
        inner_tube_temperature=inner,
        outer_tube_temperature=outer,
        differential_expansion=expansion,
        screens=tuple(PressureScreen(**screen._asdict()) for screen in screens_of(rated)),
    )
