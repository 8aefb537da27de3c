"""A result's mechanical figures: the pressure screens, and the pipes' differential expansion."""

from hxsizer.results.models import Mechanical, PressureScreen
from hxsizer.rules.hazards.wall_pressure import screens_of
from hxsizer.rules.warnings.expansion import expansion_of
from hxsizer.run.condition import Rated


def mechanical_of(rated: Rated) -> Mechanical:
    expansion = expansion_of(rated)
    return Mechanical(
        inner_tube_temperature=expansion.inner_temperature if expansion else None,
        outer_tube_temperature=expansion.outer_temperature if expansion else None,
        differential_expansion=expansion.movement if expansion else None,
        screens=tuple(PressureScreen(**screen._asdict()) for screen in screens_of(rated)),
    )
