"""The unit's drawing as a PNG, since not every spreadsheet program shows SVG."""

import re
from importlib.resources import files
from pathlib import Path

import matplotlib
import resvg_py
from matplotlib.colors import to_hex, to_rgb

from hxsizer.views.drawings.elevation import Drawing
from hxsizer.views.drawings.svg import element

_TINT = 0.2
_GAP = 16.0
_PIXELS = 1800


def _resolved_styles() -> str:
    """Return the drawings' styles with variables and mixed colours worked out, which resvg cannot do."""
    styles = (files("hxsizer.views") / "styles" / "drawing.css").read_text("utf-8")
    colours = dict(re.findall(r"--(\w+): (#\w+)", styles))
    styles = re.sub(r"(?m)^(:root|\.unit).*$|\w+: color-mix.*?;", "", styles)
    for name in ("hot", "cold"):
        red, green, blue = (1 - _TINT * (1 - part) for part in to_rgb(colours[name]))
        tint = to_hex((red, green, blue))
        styles += f".drawn .tint.{name} {{ fill: {tint}; }} .drawn .shell.{name} {{ stroke: {tint}; }}"
    styles = re.sub(r"var\(--(\w+)\)", lambda use: colours[use[1]], styles)
    return styles.replace("currentcolor", "currentColor")


def as_png(drawing: Drawing) -> bytes:
    """Return a PNG of the side view, with any cross-section beside it."""
    parts = []
    left = _GAP
    tallest = 0.0
    for svg in filter(None, (drawing.elevation, drawing.section)):
        width, height = map(float, re.findall(r'viewBox="0 0 (\S+) (\S+)"', svg)[0])
        parts.append(element("svg", svg, x=left, width=width, height=height))
        left = left + width + _GAP
        tallest = max(tallest, height)
    whole = element(
        "svg", *parts, xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {left} {tallest}", class_="drawn"
    )
    return resvg_py.svg_to_bytes(
        str(whole),
        background="white",
        width=_PIXELS,
        style_sheet=_resolved_styles(),
        skip_system_fonts=True,
        font_files=[str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))],
        font_family="DejaVu Sans",
    )
