"""The cross-section, to scale."""

import math

import numpy as np
from markupsafe import Markup

from hxsizer.results.models import Result
from hxsizer.section.geometry import ChannelKind, Corrugated, Geometry, Taped
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.views.drawings.charts import stream_styles
from hxsizer.views.drawings.svg import element, picture, words

_SIZE = 130
_RADIUS = 56.0


def _bundle_centres(count: int, room: float, diameter: float) -> list[complex]:
    """Return centres within `room` of the axis, eased apart from a spiral, as the case gives no layout."""
    order = np.arange(count)
    centres = room * np.sqrt(order / (count - 1)) * np.exp(2.39996j * order)
    spacing = max(diameter, (2 * room + diameter) / (1.2 * math.sqrt(count)))
    for step in range(600):
        apart = centres[:, None] - centres
        distance = np.abs(apart) + np.eye(count) * spacing + 1e-12
        centres += 0.3 * (apart / distance * np.maximum(spacing - distance, 0)).sum(axis=1)
        reach = max(room - (spacing - diameter) / 2, 0)
        centres *= np.minimum(reach / (np.abs(centres) + 1e-12), 1)
        if step % 100 == 99 and distance.min() < diameter:
            spacing = (spacing + diameter) / 2
    return list(centres)


def tube_centres(geometry: Geometry) -> list[complex]:
    """Return each tube's centre as x + iy, in m from the outer tube's axis, with the narrow gap below."""
    gap = (geometry.bore - geometry.outside) / 2
    height = geometry.fins.height if geometry.fins else 0.0
    if geometry.tube_count == 1:
        return [-1j * (geometry.annulus.eccentricity or 0.0) * gap]
    # The layout is worked in millimetres, for which the easing's small numbers are set.
    diameter = 1000 * (geometry.outside + 2 * height)
    centres = _bundle_centres(geometry.tube_count, 1000 * (gap - height), diameter)
    return [centre / 1000 for centre in centres]


def _tape_or_grooves(kind: ChannelKind, x: float, y: float, bore: float) -> list[Markup]:
    """Draw a twisted tape or the crests of the grooves, if the tube has either."""
    if isinstance(kind, Taped):
        thickness = max(bore * kind.tape_thickness, 1.0)
        box = {"x": x - thickness / 2, "y": y - bore / 2, "width": thickness, "height": bore}
        return [element("rect", **box, class_="solid metal")]
    if isinstance(kind, Corrugated):
        radius = bore * (0.5 - kind.depth_ratio)
        return [element("circle", cx=x, cy=y, r=radius, class_="line thin dashed metal")]
    return []


def section_drawing(geometry: Geometry, result: Result, show: Display) -> Markup:
    scale = 2 * _RADIUS / geometry.bore
    middle = _SIZE / 2
    tube, annulus = stream_styles(result)
    parts = [
        element("circle", cx=middle, cy=middle, r=_RADIUS, class_=f"tint {annulus}"),
        element("circle", cx=middle, cy=middle, r=_RADIUS + 1, class_="line metal"),
    ]
    outside = scale * geometry.outside / 2
    fins = geometry.fins
    for centre in tube_centres(geometry):
        x, y = middle + scale * centre.real, middle - scale * centre.imag
        for number in range(fins.number if fins else 0):
            assert fins is not None
            thickness = max(scale * fins.thickness, 0.5)
            reach = outside + scale * fins.height
            box = {"x": x, "y": y - thickness / 2, "width": reach, "height": thickness}
            rotation = f"rotate({360 * number / fins.number:.2f} {x:.2f} {y:.2f})"
            parts.append(element("rect", **box, transform=rotation, class_="solid metal"))
        parts.append(element("circle", cx=x, cy=y, r=outside + 0.4, class_="solid metal"))
        parts.append(element("circle", cx=x, cy=y, r=scale * geometry.inside / 2, class_=f"tint {tube}"))
        parts += _tape_or_grooves(geometry.tube.kind, x, y, scale * geometry.inside)
    sizes = f"Tube {show(geometry.outside, kinds.DIAMETER)}", f"Bore {show(geometry.bore, kinds.DIAMETER)}"
    parts += [
        words((middle, _SIZE + 8 + 15 * row), text, "middle", class_="quiet")
        for row, text in enumerate(sizes)
    ]
    return picture(_SIZE, _SIZE + 34, f"The cross-section. {', '.join(sizes)}", *parts, class_="section")
