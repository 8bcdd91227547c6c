"""The coupling of the march and the solid, which brings them to one wall temperature and one heat flux.

Each sees the other through a Robin condition, since exchanging plain temperatures and fluxes diverges for some
walls. The unknowns are the fluid's load at each station, and the place where the solid ends.
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import solve_banded

from bl_march.arrays import Array
from bl_march.features.solid.conduction import Conduction
from bl_march.physics.walls.spreading import (
    STIFFEST,
    admittance,
    moving_admittance,
    penetration_depth,
    spreading_length,
)
from bl_march.physics.walls.wall import felt_at_the_face
from bl_march.solver.coupling.fixed_point import Residual
from bl_march.solver.march import March, Setup, predicted, resampled
from bl_march.solver.scales import conductance
from bl_march.solver.wet_wall import latent_per_h, stiffening, wet_wall

_FIRST_DEGREE, _LAST_DEGREE = 3, 7  # The degree of the elements in depth rises by one with each grid.
# The first element is at most this share of the length, since the leading edge is a corner too.
_THINNEST_ELEMENT = 1e-3
# This is the first base station that a result shows. A moving wall's cooled skin is resolved from there on.
_FIRST_SHOWN = 3
_LEAST_STATIONS = 3  # A solid needs at least so many stations.
# The first factor corrects `conductance`, which is too high. The second is Lévêque's, on k (κ u'/α)^⅓ for a wavenumber
# κ.
_ROUGH_H, _LEVEQUE = 0.8, 0.73
# The first guess is iterated until it changes by this share, in at most so many rounds.
_ROUGH_GUESS, _RADIATION_ROUNDS = 0.05, 40
_FAINT_FLUX = 0.01  # A flux is measured against at least this share of h θ. A lagged duct's fluid takes far less.
# The flux is singular within the first share of the area from either end of the solid. There it has the second number
# as its weight. That is enough to converge the temperature, which is often highest at an end.
_CORNER, _CORNER_WEIGHT = 1e-3, 0.1
_SAME_END = 0.02  # If the solid's end moves by less than this share of the tolerance, the solid is not rebuilt.


class _Solid:
    """The solid from x = 0 to `end`. Its last station also carries the area behind that station."""

    def __init__(self, setup: Setup, side: str, fluid_side: Array, excess: Array, end: float) -> None:
        heat, grid, along = setup.problem.heat, setup.grid, setup.along
        assert heat
        self.side, self.end, self.stream = side, end, heat.stream_temperature
        self.count = count = max(int(along.x.searchsorted(end, "right")), _LEAST_STATIONS)
        x, areas, radius = along.x[:count], setup.rule.heat_areas(count), (along.radius + 0 * along.x)[:count]
        areas[-1] += radius[-1] * max(end - x[-1], 0)
        self.supply, self.front, self.fluid_side = (
            grid.inputs.walls[side](x),
            heat.walls[side].loss_at(False, x, self.stream),
            fluid_side,
        )
        self.face = fluid_side[:count] + self.front.slope(np.maximum(excess[:count], -self.stream / 2), self.stream)
        degree = min(_FIRST_DEGREE + int(np.log2(max(grid.station_stride, grid.fineness))), _LAST_DEGREE)
        first_shown = x[min(_FIRST_SHOWN * grid.station_stride, count - 1)]
        thinnest = min(
            grid.approach, _THINNEST_ELEMENT * setup.problem.length, penetration_depth(heat.walls[side], first_shown)
        )
        steps = setup.rule.energy[:count] * (along.stations["diffusion"] / along.flux_unit)[:count]
        onward = np.r_[0, (areas / steps - setup.rule.weight[:count])[1:-1], 0]
        self.conduction = Conduction(
            heat.walls[side], x, radius, areas, self.face, self.stream, thinnest, degree, onward
        )

    def temperature(self, setup: Setup, excess: Array, flux: Array) -> Array:
        """Return the temperature of the wetted face, given the fluid's wall temperature and its flux."""
        excess, flux = excess[: self.count], flux[: self.count]
        supply = self.supply - flux - self.front.at(excess, self.stream) + self.face * excess
        assert setup.problem.heat
        back = setup.problem.heat.walls[self.side].loss_at(True, setup.along.x[: self.count], self.stream)
        return self.conduction.solve(supply, back)


def _extended(values: Array, count: int) -> Array:
    return values if count == len(values) else np.concatenate((values, np.full(count - len(values), values[-1])))


def _face(march: March, side: str) -> tuple[Array, Array]:
    """Return the face's temperature, and all the heat that the fluid takes from it."""
    sensible = march.every[f"{side}flux"] * march.every.get("size", 1)
    return march.every[f"{side}excess"], sensible + march.every.get(f"{side}q_latent", 0)


class Conjugate:
    def __init__(self, setup: Setup, earlier: list[March], side: str) -> None:
        problem, stations, x = setup.problem, setup.along.stations, setup.along.x
        assert problem.heat
        wall, stream = problem.heat.walls[side], problem.heat.stream_temperature
        self.side, self.layers = side, wall.layers
        # The Robin coefficients affect only the rate of convergence. The fluid sees the solid's admittance for the
        # shortest wave of temperature. The solid sees the fluid's, for a wave as long as its spreading length.
        self.h = conductance(problem, stations["speed"], x, stations["intermittency"])
        losses = {
            name: felt_at_the_face(each, x, stream).slope(0 * x, stream) for name, each in problem.heat.walls.items()
        }
        self.leak = sum(  # This is the overall U from a duct's fluid through all its walls.
            problem.ring(name) * self.h * (1 if each.fixed_temperature else losses[name] / (self.h + losses[name]))
            for name, each in problem.heat.walls.items()
        )
        self.solid_side = np.minimum(
            losses[side] + admittance(wall.layers, 1 / np.gradient(x)) + moving_admittance(wall, np.gradient(x)),
            STIFFEST * self.h,
        )
        self.both = self.h + self.solid_side

        known = [each for each in earlier[-2:] if side in each.solid]
        self.solid: _Solid | None = None
        self.reached, self.end = 0, known[-1].solid[side]["end"] if known else None
        excess, flux = self._predicted(setup, known) if known else self._rough(setup)
        # The fluid takes `both` × load - `solid_side` θ. With this scaling, the load's residual is the mismatch in θ.
        self.per_station, self.per_metre = len(x) ** -0.5, (np.abs(excess).max() or 1) / problem.length
        load = (flux + self.solid_side * excess) / self.both
        self.guess = np.append(load * self.per_station, 0.0)

    def _predicted(self, setup: Setup, known: list[March]) -> Array:
        """Predict the wall temperature and the flux from earlier marches."""
        x, faces = setup.along.x, []
        for each in known:
            excess, flux = _face(each, self.side)
            stations, fluid_side = each.along.stations[: len(flux)], each.solid[self.side]["fluid_side"][: len(flux)]
            h = conductance(each.problem, stations["speed"], stations["x"], stations["intermittency"])
            faces.append(resampled(np.array([excess, flux / h, fluid_side / h]), each, x))
        excess, flux = predicted([each[:2] for each in faces], known, setup.grid) * [1 + 0 * x, self.h]
        # Beside a jump the solid gains most from a finer grid, and it can be solved without a march.
        self.solid = _Solid(setup, self.side, faces[-1][2] * self.h, excess, known[-1].solid[self.side]["end"])
        face = _extended(self.solid.temperature(setup, excess, flux), len(x))
        return np.array([face, flux + self.solid.fluid_side * (face - excess)])

    def _fluid_side(self, march: March) -> Array:
        """Return the fluid's flux per kelvin over a short stretch. By Lévêque's solution it is more than h."""
        fluid, shear = march.problem.fluid, _extended(np.abs(march.every[f"{self.side}shear"]), len(self.h))
        reach = np.maximum(spreading_length(self.layers, self.h), np.gradient(march.along.x))
        short = _LEVEQUE**3 * fluid.conductivity**2 * fluid.specific_heat * shear / (fluid.kinematic_viscosity * reach)
        wet = stiffening(march.problem, self.side, march.along.x, _extended(_face(march, self.side)[0], len(self.h)))
        return wet * np.cbrt((_ROUGH_H * self.h) ** 3 + short)

    def _rough(self, setup: Setup) -> Array:
        """Estimate the wall temperature and the flux from a rough h, with Newton's method for the radiation."""
        excess, h, flux = np.zeros(len(self.h)), self.h, np.zeros(len(self.h))
        if setup.problem.is_wet(self.side):  # The fluid is linearised about the state of a bare wall.
            x = setup.along.x
            bare = wet_wall(setup.problem, self.side, x, h).excess
            flux, h = (
                h * (bare + latent_per_h(setup.problem, self.side, x, bare)),
                h * stiffening(setup.problem, self.side, x, bare),
            )
            flux -= h * bare
        for _ in range(_RADIATION_ROUNDS):
            solid = _Solid(setup, self.side, h, excess, setup.problem.length)
            excess, before = solid.temperature(setup, excess, flux + h * excess), excess
            if not (
                np.any(solid.front.quartic) and np.abs(excess - before).max() > _ROUGH_GUESS * np.abs(excess).max()
            ):
                break
        return np.array([excess, flux + h * excess])

    def apply(self, setup: Setup, values: Array) -> Setup:
        stations, table, unit = setup.along.stations, setup.problem.table, setup.along.flux_unit
        offset = table.at("excess", stations["datum"]) if table else stations["datum"]
        stations[f"{self.side}wall"] = (self.both * values[:-1] / self.per_station - self.solid_side * offset) / unit
        stations[f"{self.side}loss"] = self.solid_side / unit
        return setup

    def answer(self, march: March, values: Array) -> tuple[March, Residual | None]:
        stop, length, done = march.stop, march.problem.length, len(march.every["flux"])
        failed_sooner = stop and stop.separation is None and done < self.reached - _LEAST_STATIONS
        # The acceleration went too far, as to a cold spot under a rising layer.
        if done < _LEAST_STATIONS or failed_sooner:
            return march, None
        self.reached, count = done, len(self.h)
        excess, flux = (_extended(each, count) for each in _face(march, self.side))

        # The solid ends where the layer does. The last unknown is the move of that end.
        attached = min(stop.separation or stop.x, length) if stop else length
        self.end = self.end or attached
        end = float(np.clip(self.end + values[-1] / self.per_metre, march.along.x[_LEAST_STATIONS - 1], length))
        if not self.solid or abs(end / self.solid.end - 1) > _SAME_END * march.grid.numerics.tolerance:
            self.solid = _Solid(march.setup, self.side, self._fluid_side(march), excess, end)
        solid = self.solid
        face, shared = _extended(solid.temperature(march.setup, excess, flux), count), min(done, solid.count)
        mismatch, load = face - excess, values[:-1] / self.per_station
        if march.problem.starts_grown or march.grid.numerics.physical_frame:
            mismatch[0] = 0  # The first profile is given.

        lacking = (
            mismatch * (solid.fluid_side + self.solid_side) + self._carried_on(march, mismatch) * self.solid_side
        ) / self.both
        # Behind either end the wall goes on as it was there.
        lacking[shared:] = ((flux[shared - 1] + self.solid_side * face) / self.both - load)[shared:]
        step = np.append(lacking * self.per_station, (attached - self.end) * self.per_metre - values[-1])
        latent = march.every.get(f"{self.side}q_latent", 0 * mismatch)[:shared]
        error = max(self._error(mismatch[:shared], excess, flux, latent), abs(attached / end - 1))
        return self._with_solid(march, solid), Residual(step, error)

    def _carried_on(self, march: March, mismatch: Array) -> Array | float:
        """Return the effect of the flux mismatch downstream. In a duct it stays in the fluid, and warms the wall behind
        it.

        The bulk obeys ṁ cp dθ/dx + U θ = mismatch, which is stepped implicitly.
        """
        problem, solid = march.problem, self.solid
        if not (problem.duct and solid):
            return 0.0
        areas = solid.conduction.areas
        capacity = problem.duct.mass_flux * problem.fluid.specific_heat * problem.duct.section
        bands = np.array([capacity + areas * np.asarray(self.leak)[: solid.count], np.full(solid.count, -capacity)])
        bulk = solve_banded(
            (1, 0), bands, problem.ring(self.side) * areas * (mismatch * solid.fluid_side)[: solid.count]
        )
        return _extended(solid.conduction.response(solid.fluid_side[: solid.count] * bulk), len(mismatch))

    def _error(self, mismatch: Array, excess: Array, flux: Array, latent: Array) -> float:
        """Return the relative mismatch between the heat fluxes of the solid and of the fluid, locally and summed from x
        = 0.
        """
        assert self.solid
        count, areas = len(mismatch), self.solid.conduction.areas[: len(mismatch)]
        imbalance_of_heat, size = mismatch * self.solid.face[:count], np.abs(flux[:count] - latent) + np.abs(latent)
        turnover = areas @ (size + np.abs(self.solid.supply[:count] - flux[:count]))
        typical = max(areas @ size, _FAINT_FLUX * areas @ np.abs(self.h * excess)[:count]) / areas.sum()
        share = areas.cumsum() / areas.sum()
        weights = np.where(np.minimum(share, 1 - share) < _CORNER, _CORNER_WEIGHT, 1) * self.solid.fluid_side[:count]
        local = (np.abs(mismatch) * weights / np.maximum(size, typical or np.inf)).max()
        return float(max(local, np.abs((areas * imbalance_of_heat).cumsum()).max() / (turnover or np.inf)))

    def _with_solid(self, march: March, solid: _Solid) -> March:
        assert march.problem.heat
        conduction, x, side = solid.conduction, march.along.x, self.side
        behind = [each for each in march.problem.heat.walls[side].exchanges if each.on_back]
        lost = conduction.lost_at_back([each.loss(x[: solid.count], solid.stream) for each in behind])
        for each, flux in zip(behind, lost, strict=True):
            march = march.with_flux(side, *each.names, _extended(flux, len(x)))
        back = _extended(conduction.excess[:, -1], len(x))
        march = march.with_flux(side, "back_excess", "back_excess", back)
        stations = np.minimum(march.at_base(np.arange(len(x))), solid.count - 1)
        if conduction.feed:
            released, fed = conduction.released()[stations], conduction.feed.excess
            more = {"heat_released": released, "outlet_excess": fed - released / conduction.flows.sum()}
            march = replace(
                march, totals=march.totals | more | {"heat_supplied": march.totals["heat_supplied"] + released}
            )
        inside = conduction.excess[stations] @ conduction.elements.to_depth.T
        own = {"depth": conduction.elements.depth, "excess": inside, "end": solid.end, "back": back}
        own["fluid_side"] = solid.fluid_side
        work, conduction.work = march.work + conduction.work, 0.0
        return replace(march, solid=march.solid | {side: own}, work=work)
