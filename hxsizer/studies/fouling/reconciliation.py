"""One energy balance over six readings: each side's flow, inlet and outlet, in that order, the tube's first.

Flows are logarithms. The readings are moved as little as their accuracy allows, by weighted least squares.
"""

from typing import NamedTuple

import numpy as np

from hxsizer.numerics import Array
from hxsizer.section.passage import Pair, Passage
from hxsizer.solver import Performance, System, Target

UNMEASURED = 1e4  # times a measured value's band

_FILM_POWER = 0.8  # of the flow; a laminar film follows it less, which is small beside the other errors


class Reconciled(NamedTuple):
    system: System
    imbalance: float  # over what the instruments can explain


def _side(passage: Passage, values: Array) -> tuple[float, Array]:
    """The heat that a liquid gains, and its gradient."""
    flow, temperatures = np.exp(values[0]), values[1:]
    inlet, outlet = passage.fluid.enthalpies(temperatures, passage.inlet_pressure)
    heats = np.interp(temperatures, passage.fluid.table.temperature, passage.fluid.table.specific_heat)
    return flow * (outlet - inlet), flow * np.array([outlet - inlet, -heats[0], heats[1]])


def reconciled(system: System, readings: Array, accuracies: Array) -> Reconciled:
    """The system at the balanced readings, with their duty as its target."""
    values, variances, misfit = readings, accuracies**2, 0.0
    for _ in range(8):
        (tube, first), (annulus, second) = map(_side, system.passages, values.reshape(2, 3))
        if abs(tube + annulus) < 1e-7 * abs(tube):
            break
        gradient = np.append(first, second)
        residual = float(tube + annulus + gradient @ (readings - values))
        variance = float(gradient**2 @ variances)
        values, misfit = readings - variances * gradient * residual / variance, abs(residual) / variance**0.5
    passages = (
        own._replace(
            mass_flow=float(np.exp(flow)), inlet_temperature=inlet, inlet_enthalpy=own.fluid.enthalpy(inlet)
        )
        for own, (flow, inlet, _) in zip(system.passages, values.reshape(2, 3).tolist(), strict=True)
    )
    target = Target(float(abs(tube)), Pair(None, None), Pair(False, False))
    return Reconciled(system._replace(passages=Pair(*passages), target=target), misfit)


def fouling_error(performance: Performance, accuracies: Array) -> float:
    """The 95% band on 1/U less its clean value, to first order, with 1/U = A × the log-mean difference/Q."""
    system, layers, sign = performance.system, performance.resistances, performance.system.direction
    duties, ends = np.zeros((2, 6)), []
    for index, (passage, own) in enumerate(zip(system.passages, performance.streams, strict=True)):
        rise = (own.outlet_enthalpy - passage.inlet_enthalpy) / np.interp(
            own.outlet_temperature, passage.fluid.table.temperature, passage.fluid.table.specific_heat
        ).clip(max=1e4)
        duties[index, 3 * index : 3 * index + 3] = 1, -1 / rise, 1 / rise
        # A saturated outlet is at its inlet's temperature, whatever the duty.
        is_saturated = (
            passage.fluid.changes_phase and accuracies[3 * index + 2] > 100 * accuracies[3 * index + 1]
        )
        ends.append(
            (
                (passage.inlet_temperature, 3 * index + 1),
                (own.outlet_temperature, 3 * index + 2 - is_saturated),
            )
        )
    pairs = list(zip(ends[0], ends[1][:: -1 if system.counterflow else 1], strict=True))
    first, second = (max(sign * (tube[0] - annulus[0]), 1e-3) for tube, annulus in pairs)
    second *= 1 + 1e-5 * (abs(first / second - 1) < 1e-5)
    log, gradient = np.log(first / second), -duties[0]
    slopes = 1 / (first - second) - 1 / (first * log), 1 / (second * log) - 1 / (first - second)
    for ((_, tube), (_, annulus)), slope in zip(pairs, slopes, strict=True):
        gradient = gradient + sign * slope * (np.eye(6)[tube] - np.eye(6)[annulus])
    gradient *= layers.total
    for index, (passage, film) in enumerate(
        zip(system.passages, (layers.tube_film, layers.annulus_film), strict=True)
    ):
        if passage.film_coefficient is None and not passage.trapped:
            gradient[3 * index] += _FILM_POWER * film
    balance, variances = duties[0] - duties[1], accuracies**2
    # What is left of each error once the balance has taken its share.
    remaining = gradient - balance * (gradient * variances @ balance) / (balance**2 @ variances)
    return float(np.sqrt(remaining**2 @ variances))
