"""Each correlation's range and source, kept as data beside its function."""

import functools
import inspect
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, ParamSpec, TypeVar

import numpy as np

from hxsizer.correlations.names import method_name
from hxsizer.numerics import Values, clipped

Side = Literal["tube", "annulus"]
Process = Literal["condensing", "boiling"]
Regime = Literal["laminar", "transitional", "turbulent", "two-phase"]
Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

DEFAULT = "gnielinski"
RANGE_ROUNDING = 0.005  # a value no further than this outside a range is let pass

# The glossary of arguments. A correlation asks for what it needs by naming it.
SYMBOLS = {
    "reynolds": "Re",
    "prandtl": "Pr",
    "graetz": "Gz",
    "rayleigh": "Ra",
    "diameter_ratio": "b",
    "forced": "Nu(forced)",
    "gas_exponent": "n",
    "perimeter_ratio": "Pw/Ph",
    "length_ratio": "L/Dh",
    "eccentricity": "e",
    "relative_roughness": "ε/Dh",
    "viscosity_ratio": "μ/μw",
    "prandtl_ratio": "Pr/Prw",
    "temperature_ratio": "T/Tw",
    "wall_correction": "K",
    "buoyancy_number": "Gr·Pr/Re",
    "geometry_number": "λ",
    "grashof": "Gr",
    "turbulence": "γ",
    "gap_ratio": "Dh/D",
    "fin_count": "N",
    "fin_height": "H/D1",
    "fin_thickness": "t/D1",
    "heat_ratio": "c̄p/cp",
    "film_viscosity": "μf/μ",
    "film_conductivity": "kf/k",
    "wall_density": "ρw/ρ",
    "bulk_over_pseudo_critical": "T/Tpc",
    "wall_over_pseudo_critical": "Tw/Tpc",
    "curvature": "δ",
    "dean": "De",
    "depth_ratio": "e/d",
    "pitch_ratio": "p/d",
    "twist_ratio": "y",
    "tape_thickness": "t",
    "flow_index": "n′",
    "steepening": "Δ",
    "darcy": "f",
    "quality": "x",
    "reduced_pressure": "pr",
    "density_ratio": "r",
    "phase_viscosity_ratio": "μl/μv",
    "vapour_velocity": "J",
    "galileo": "Ga",
    "jakob": "Ja",
    "film_reynolds": "Re(film)",
    "film": "Nu(film)",
    "vapour": "Nu(vapour)",
    "sensible_share": "Y",
    "pool": "Nu(pool)",
    "superheat_share": "θ",
    "froude": "Fr",
    "vapour_froude": "Fr(v)",
    "weber": "We",
    "length_weber": "W",
    "boiling_number": "Bo",
    "flux_ratio": "Q",
    "gradient_ratio": "B/A",
    "drift": "V",
    "molar_mass": "M",
    "heat_flux": "q",
    "diameter": "D [m]",
    "mass_flux": "G [kg/m²s]",
}


def _in_words(name: str) -> str:
    return "D2/D1" if name == "diameter_ratio" else SYMBOLS[name]


class RangeWarning(UserWarning):
    """A correlation was called on its own with an argument outside its range."""


class Range(NamedTuple):
    low: float
    high: float = np.inf
    # A curve fit that runs wild beyond its data is held at the edge when an exchanger is solved.
    held: bool = False

    def __str__(self) -> str:
        return f"{self.low:.7g} to {self.high:.7g}" if np.isfinite(self.high) else f"{self.low:.7g} or more"

    def excludes(self, values: Values) -> Any:
        return (values < self.low * (1 - RANGE_ROUNDING)) | (values > self.high * (1 + RANGE_ROUNDING))

    def worst_outside(self, values: Values) -> float | None:
        """The value farthest outside the range, if any is."""
        return next((float(end) for end in (np.min(values), np.max(values)) if self.excludes(end)), None)


@dataclass(frozen=True, eq=False)
class Correlation:
    name: str
    function: Callable[..., Any]
    equation: str
    source: str
    ranges: Mapping[str, Range]
    sides: tuple[Side, ...]
    process: Process | None
    choice: str
    heated: bool | None
    scatter: float
    film_properties: bool
    caution: str | None

    @property
    def uses(self) -> tuple[Side | Process, ...]:
        """What a case may choose it for."""
        return (self.process,) if self.process else self.sides

    @functools.cached_property
    def arguments(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.function).parameters)

    @functools.cached_property
    def is_mixed(self) -> bool:
        """Whether it is a fit to mixed convection, and not a turbulent correlation."""
        return "buoyancy_number" in self.arguments

    @functools.cached_property
    def onset(self) -> float:
        """The Reynolds number from which it applies alone."""
        return self.ranges.get("reynolds", Range(1e4)).low

    @functools.cached_property
    def _held(self) -> list[tuple[str, float, float]]:
        return [(name, low, high) for name, (low, high, held) in self.ranges.items() if held]

    def arguments_from(self, groups: Mapping[str, Any]) -> dict[str, Any]:
        """The arguments that the function names, with those held that must be held."""
        given = {name: groups[name] for name in self.arguments if name in groups}
        for name, low, high in self._held:
            if isinstance(value := given.get(name), float):
                given[name] = min(max(value, low), high)
            elif value is not None:
                given[name] = clipped(value, low, high)
        return given

    def evaluate(self, groups: Mapping[str, Any]) -> Any:
        return self.function(**self.arguments_from(groups))

    def outside(self, groups: Mapping[str, Any]) -> dict[str, float]:
        """For each argument that leaves its range, the worst value."""
        worst = {
            name: limits.worst_outside(groups[name]) for name, limits in self.ranges.items() if name in groups
        }
        return {name: value for name, value in worst.items() if value is not None}

    def describe_outside(self, name: str, value: float) -> str:
        shown = f"{value:.0f}" if value > 1000 else f"{value:.3g}"
        return (
            f"{_in_words(name)} is {shown}, and the range of {method_name(self.name)} is {self.ranges[name]}"
        )

    def describe_ranges(self) -> str:
        return "; ".join(f"{_in_words(name)} {limits}" for name, limits in self.ranges.items()) or "any"


CORRELATIONS: dict[str, Correlation] = {}


def correlation(
    equation: str,
    source: str,
    *,
    sides: tuple[Side, ...] = (),
    process: Process | None = None,
    choice: str | None = None,
    heated: bool | None = None,
    scatter: float = 0.20,
    film_properties: bool = False,
    caution: str | None = None,
    **ranges: Range,
) -> Callable[[Callable[Arguments, Returned]], Callable[Arguments, Returned]]:
    """Register a function. With `sides` or `process`, a case may choose it, by its own name or by `choice`.

    `heated` restricts it to one direction of heat flow. `scatter` is the band that holds nearly all
    measurements; where the source states none, it is the spread that Dirker and Meyer found between
    the published correlations. One with a `caution` warns whenever it is used.
    """

    def register(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
        name = function.__name__
        entry = Correlation(
            name,
            function,
            equation,
            source,
            ranges,
            sides,
            process,
            choice or name,
            heated,
            scatter,
            film_properties,
            caution,
        )
        CORRELATIONS[name] = entry

        @functools.wraps(function)
        def checked(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
            for argument, value in entry.outside(
                dict(zip(entry.arguments, args, strict=False)) | kwargs
            ).items():
                warnings.warn(entry.describe_outside(argument, value), RangeWarning, stacklevel=2)
            return function(*args, **kwargs)

        summary, _, rest = inspect.cleandoc(function.__doc__ or "").partition("\n\n")
        facts = f"{equation}\n\nRange: {entry.describe_ranges()}.\nSource: {source}."
        checked.__doc__ = f"{summary}\n\n{facts}\n\n{rest}"
        return checked

    return register


def choices(use: Side | Process) -> list[str]:
    """The names that a case may give for one side's single phase, or for a change of phase."""
    return list(dict.fromkeys(entry.choice for entry in CORRELATIONS.values() if use in entry.uses))


@functools.cache
def chosen(use: Side | Process, choice: str, heated: bool | None = None) -> Correlation:
    return next(
        entry
        for entry in CORRELATIONS.values()
        if use in entry.uses and entry.choice == choice and entry.heated in (None, heated)
    )
