"""The pressure along a duct, as an unknown of the outer iteration.

The march's enthalpy is that at the inlet's pressure. So conserving h(T, p) + V²/2 + g z is the same as giving the
fluid, besides the walls' heat, the enthalpy -[h(T, p) - h(T, p_inlet) + (V² - V_inlet²)/2 + g z].
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.features.pipeline.departure import LEAST_PRESSURE, departure
from bl_march.records.text import Quantity, rendered
from bl_march.simulation.setup.fluid import CaseFluid
from bl_march.solver.coupling.fixed_point import Residual
from bl_march.solver.coupling.inlet import set_up
from bl_march.solver.march import March, Setup
from bl_march.solver.problem import Line, Problem

# From this Mach number on, a duct chokes within a few diameters.
_CHOKING = 0.8
_MOST_ROUNDS, _SETTLED = 200, 1e-9  # These limit the iteration of the pressure alone, which is cheap.
_KELVIN = 100.0  # A change of ln ρ or of ln μ counts as so many kelvin, since that changes a gas as much.
_PLACES = 24  # The unknowns are at so many places, which are closer together near the two ends.


class Pipeline(NamedTuple):
    fluid: CaseFluid
    name: str | None  # This is CoolProp's name, if it has an equation of state for the fluid.
    lift: float  # This is g dz/dx.
    follows: bool  # The properties follow the pressure.


def _line(x: Array, values: Array) -> Line:
    warming, density, viscosity = (CubicSpline(x, each) for each in values.reshape(3, -1))
    return Line(lambda at: np.exp(density(at) / _KELVIN), lambda at: np.exp(viscosity(at) / _KELVIN), warming)


def _places(problem: Problem) -> Array:
    return np.asarray(problem.length * (1 - np.cos(np.linspace(0, np.pi, _PLACES))) / 2)


def _values(line: Line, x: Array) -> Array:
    return np.r_[line.warming(x), _KELVIN * np.log(line.density(x)), _KELVIN * np.log(line.viscosity(x))]


class Pressure:
    def __init__(self, pipeline: Pipeline, setup: Setup, earlier: list[March]) -> None:
        self.pipeline, self.x = pipeline, _places(setup.problem)
        known = earlier[-1].problem.duct if earlier else None
        self.guess = _values(known.line, self.x) if known and known.line else np.zeros(3 * _PLACES)

    def apply(self, setup: Setup, values: Array) -> Setup:
        problem = setup.problem
        assert problem.duct
        return set_up(replace(problem, duct=problem.duct._replace(line=_line(self.x, values))), setup.grid)

    def _implied(self, march: March) -> Array:
        """Return the values that follow from the marched friction and heat.

        At one mass flux the drop goes as 1/ρ. With that, the pressure is iterated here without any new march.
        """
        problem, (fluid, name, lift, follows), x = march.problem, self.pipeline, self.x
        duct, table, stations = problem.duct, problem.table, np.r_[0, march.at_base(march.along.x)]
        assert duct and duct.line

        def along(values: Array) -> Array:
            return np.asarray(CubicSpline(stations, np.r_[0, values])(x))

        lost = along(march.totals["friction"] / duct.section + march.totals.get("minor_drop", 0))
        others, bulk = along(march.totals["pressure_drop"]) - lost, along(march.wall["bulk"])
        heated = (table.enthalpy(bulk) if table else bulk) - duct.line.warming(x)

        def volume(excess: Array, ratio: Array) -> Array:
            own = (
                fluid.phase.sample(fluid.temperature + excess)[0] if follows and fluid.phase else problem.fluid.density
            )
            return np.asarray(1 / (own * ratio))

        assumed = found = volume(bulk, duct.line.density(x))
        warming, viscosity, thinning = duct.line.warming(x), np.ones(len(x)), np.ones(len(x))
        for _ in range(_MOST_ROUNDS):
            more = (found / assumed)[1:] + (found / assumed)[:-1]
            drop = np.r_[0, (np.diff(lost) * more / 2).cumsum()] + others + duct.mass_flux**2 * (found - assumed)
            pressure = fluid.pressure - drop - fluid.stream.density * lift * x
            excess = table.at("excess", heated + warming) if table else heated + warming
            felt = pressure.clip(LEAST_PRESSURE * fluid.pressure) if follows or name else pressure
            change = departure(fluid, name, fluid.temperature + excess, felt)
            if follows:
                thinning, viscosity = change.density, change.viscosity
            choked = _CHOKING * fluid.sound_speed(excess) / duct.mass_flux
            before, found = found, np.minimum(unlimited := volume(excess, thinning), choked)
            kinetic = duct.mass_flux**2 * (found**2 - found[0] ** 2) / 2
            earlier, warming = warming, -(change.enthalpy + kinetic + lift * x) / problem.fluid.specific_heat
            if max(np.abs(found / before - 1).max(), np.abs(warming - earlier).max() / _KELVIN) < _SETTLED:
                break
        if (is_choked := (unlimited > choked) | (follows and fluid.is_gas) & (felt > pressure)).any():
            raise self._choking(int(is_choked.argmax()), pressure)
        return np.r_[warming, _KELVIN * np.log(thinning), _KELVIN * np.log(viscosity)]

    def _choking(self, first: int, pressure: Array) -> CaseError:
        """Ahead of choking, p² falls in a straight line to nearly nothing."""
        x, place = self.x, self.x[first]
        if first > 1 and (falling := pressure[first - 2] ** 2 - pressure[first - 1] ** 2) > 0:
            place = min(place, x[first - 1] + (x[first - 1] - x[first - 2]) * pressure[first - 1] ** 2 / falling)
        return CaseError(
            f"stream.pressure: the flow would choke at about x = {rendered(Quantity(float(place), 'm', 2))}, where it "
            "nears the speed of sound. Raise the pressure, widen the duct, or lessen the flow."
        )

    def answer(self, march: March, values: Array) -> tuple[March, Residual | None]:
        if march.stop:
            return march, None
        step = self._implied(march) - values
        warming, ratios = np.abs(step[:_PLACES]).max(), np.abs(step[_PLACES:]).max() / _KELVIN
        size = max(np.abs(values[:_PLACES]).max(), np.abs(march.wall["bulk"]).max(), warming)
        return march, Residual(step, float(max(warming / (size or np.inf), ratios)))
