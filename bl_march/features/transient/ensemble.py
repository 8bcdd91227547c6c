"""One wall, on several grids at once."""

from typing import NamedTuple

import numpy as np
from scipy.fft import idct

from bl_march.arrays import Array
from bl_march.case.schedules import at_time
from bl_march.features.transient.flows import CorrelatedFluid, Flows, MarchedFluid
from bl_march.features.transient.loads import Instant, Loads
from bl_march.features.transient.stepping import Step, advance, failure
from bl_march.features.transient.system import WallSystem
from bl_march.numerical import peak_along
from bl_march.physics.walls.heaters import coverage
from bl_march.physics.walls.spreading import spreading_length
from bl_march.simulation.setup.wall import heated_area
from bl_march.simulation.solve import Run

Seen = dict[str, Array]
_DEGREE = 4  # This is the degree of the elements in depth on the coarse grid. The fine one has one more.
_THIN_BIOT = 0.01  # Under this Biot number, the temperature hardly changes through the solid.
_SKIN = 0.06  # The first element is at most this share of the solid's thickness.
_STRIPS_ON_A_PART, _FEWEST_STRIPS, _MOST_STRIPS = 5, 32, 96
_THIN_BOARD = 0.25  # On a board with narrow parts, the first element is this share of a strip's width.
_NARROW = 0.15  # Within this share of h, an answer is linear in ln h. One end of the range then gives the other.
_TOTALS = {"q_supplied": "heat_supplied", "q_wall": "heat_rate", "q_radiation": "heat_radiated", "q_back": "heat_back"}


class Follower:
    """A system with its state. It takes the steps that another one has chosen."""

    def __init__(self, system: WallSystem, run: Run, initial: float) -> None:
        self.system, self.run, self.initial = system, run, initial
        self.state = np.zeros((system.modes, *system.cells.shape))
        self.state[0] = initial
        self.last: Step | None = None
        x, areas = system.loads.x, system.areas
        self.under = np.array(
            [
                areas * ((x > each.start * (1 + 1e-12)) & (x <= each.end * (1 + 1e-12)))
                for each in system.loads.wall.heaters
            ]
        )

    def follow(self, step: Step, settled: float) -> None:
        self.last = advance(self.system, self.state, step.start, step.length, settled)
        if not self.last:
            raise failure(self.system, self.state, step.start)
        self.state = self.last.states[2]

    def face(self, state: Array) -> Seen:
        """Return the temperatures that the peaks are found from."""
        face = state[0, :, 0]
        seen = {"T_wall": face[self.system.fluid.stations]}
        return seen | ({"T_heater_mean": self.under @ face / self.under.sum(axis=1)} if len(self.under) else {})

    def whole(self, state: Array, instant: Instant) -> Seen:
        """Return all that is linear in the temperatures and the fluxes."""
        system, span = self.system, self.run.prepared.geometry.span
        stations, areas, rates = system.fluid.stations, system.areas, system.rates(instant, state)
        seen = self.face(state) | {
            "T_solid": state[0, stations] @ system.cells.elements.to_depth.T,
            "T_wall_mean": areas @ state[0, :, 0] / areas.sum(),
            "heat_stored": span * (system.capacity * (state[0] - self.initial)).sum(),
            "h_back": np.array(rates.back_h),
        }
        for name, flux in rates.fluxes.items():
            seen |= {name: flux[stations], _TOTALS[name]: span * areas @ flux}
        if self.run.layer.problem.duct and isinstance(fluid := system.fluid, MarchedFluid):
            rule = self.run.layer.estimate.marches[fluid.grid].setup.rule
            seen["heat_so_far"] = span * rule.heat(rates.fluxes["q_wall"]).cumsum()[stations]
        return seen


class Spread(NamedTuple):
    """The factors on the stream's h and on the back's at one end of the range."""

    h: float
    h_back: float


def _grids(run: Run, tolerance: float) -> tuple[int, int, float]:
    """Return the two grids to extrapolate from, and the error that this leaves in the steady wall temperature."""
    layer, last = run.layer, len(run.layer.estimate.marches) - 1
    assert layer.problem.heat
    coarse, fine = (each.wall["excess"][layer.estimate.shown] for each in layer.estimate.marches[:2])
    size = np.abs(layer.wall["excess"]).max() or np.inf
    error = float(np.abs((4 * fine - coarse) / 3 - layer.wall["excess"]).max() / size)
    if error < tolerance / 2 or layer.problem.heat.is_uneven:
        return 0, 1, error
    return last - 1, last, float(layer.wall_error["excess"].max() / size)


def _in_depth(run: Run) -> tuple[float, int]:
    """Return the thickness of the first element, and the degree of all. A thin wall needs only a parabola."""
    assert run.layer.problem.heat
    wall, x, zero = run.layer.problem.heat.wall, run.layer.x, run.prepared.fluid.temperature
    loads, excess = Loads(run.prepared, run.x), np.abs(run.layer.wall["excess"]).max()
    losses = (each.slope(excess + 0 * x, zero) for each in loads.losses((0, True), 0).values())
    h = run.layer.totals["heat_turnover"] / (run.layer.totals["area"] * excess) + sum(np.max(each) for each in losses)
    if max(h, loads.largest_supply / excess) * np.median(wall.resistance(x)) < _THIN_BIOT and not wall.bends:
        return np.inf, 2
    stretched = sum(each.thickness * np.sqrt(each.conductivity / each.conductivity_across) for each in wall.layers)
    return _SKIN * float(stretched), _DEGREE


class Ensemble:
    """The wall on a coarse and a fine grid, which are extrapolated, and at the two ends of its range.

    Narrow parts are resolved across the width on the coarse grid alone.
    """

    def __init__(self, run: Run, initial: float, spreads: tuple[Spread, Spread]) -> None:
        prepared, heat = run.prepared, run.layer.problem.heat
        assert heat
        self.run, self.flows, width = run, None, prepared.case.body.width
        self.fluids: list[MarchedFluid | CorrelatedFluid] = (
            [CorrelatedFluid(run)] * 2 if prepared.kind.round_body else []
        )
        self.space_error, (thinnest, degree), modes = 0.0, _in_depth(run), 1
        if not self.fluids:
            self.flows, (*grids, self.space_error) = Flows(run), _grids(run, prepared.tolerance)
            self.fluids = [MarchedFluid(self.flows, grid) for grid in grids]
        if heat.is_uneven:
            narrowest = min(each.right - each.left for each in heat.wall.heaters)
            modes = int(np.clip(8 * np.ceil(_STRIPS_ON_A_PART / narrowest / 8), _FEWEST_STRIPS, _MOST_STRIPS))
            thinnest, degree = _THIN_BOARD * width / modes, 2
        h = abs(run.layer.totals["heat"] / (run.layer.totals["excess"] or np.inf)) or 1.0
        is_smooth = bool(spreading_length(heat.wall.layers, np.array(h)) > width / modes)

        def follower(fine: bool, modes: int = 1, spread: Spread | None = None) -> Follower:
            fluid = self.fluids[fine]
            loads = Loads(prepared, fluid.x + prepared.geometry.start, modes, is_smooth, prepared.kind.round_body)
            return Follower(WallSystem(fluid, loads, thinnest, degree + fine, width, spread or (1, 1)), run, initial)

        self.leader, self.fine = follower(False, modes), follower(True)
        self.coarse = follower(False) if modes > 1 else self.leader
        # Each end of the range is a follower, and a factor on its difference from the coarse one.
        low, high = spreads
        self.ends = [(follower(False, spread=each), 1.0) for each in spreads]
        if max(abs(each - 1) for each in (*low, *high)) < _NARROW and high.h > 1:
            self.ends[0] = self.ends[1][0], np.log(low.h) / np.log(high.h)
            self.ends[1][0].system.borrow_from(self.coarse.system)
        self.followers = [self.fine, *[self.coarse] * (modes > 1), *dict(self.ends)]

    @property
    def error_across(self) -> float:
        """Estimate the error of the hottest point, from the last quarter of the cosines across the width."""
        face = self.leader.state[:, :, 0]
        if len(face) == 1:
            return 0.0
        shortest = idct(face * (np.arange(len(face)) >= 3 * len(face) // 4)[:, None], axis=0, norm="forward")
        whole = np.abs(idct(face, axis=0, norm="forward"))
        return float(np.abs(shortest.flat[whole.argmax()]) / (whole.max() or np.inf))

    def states(self, time: float) -> dict[Follower, Array]:
        return {each: each.last.at(time) if each.last else each.state for each in (self.leader, *self.followers)}

    def best(self, seen: dict[Follower, Seen]) -> Seen:
        """Extrapolate from the two grids. The grids' error falls fourfold from one to the other."""
        fine, coarse = seen[self.fine], seen[self.coarse]
        return {name: values + 4 / 3 * (fine[name] - coarse[name]) for name, values in seen[self.leader].items()}

    def across(self, states: dict[Follower, Array], best: Seen) -> Seen:
        """Return the temperatures with those across the width, and each heater's peak."""
        heaters, x, jumps = (
            self.leader.system.loads.wall.heaters,
            self.run.x,
            np.array(self.run.prepared.geometry.breaks),
        )
        surface, found = best["T_wall"][:, None], dict(best)
        if (modes := self.leader.system.modes) > 1:
            cosines = states[self.leader][:, :, 0] * (np.arange(modes) > 0)[:, None]
            uneven = idct(cosines, n=2 * modes, axis=0, norm="forward").T
            surface = found["T_surface"] = surface + uneven[self.leader.system.fluid.stations]
            shares = np.array([coverage(each, 2 * modes) for each in heaters])
            under = ((self.leader.under @ uneven) * shares).sum(axis=1) / (
                self.leader.under.sum(axis=1) * shares.sum(axis=1)
            )
            found["T_heater_mean"] = best["T_heater_mean"] + under
        hottest = surface.max(axis=1)
        found["T_wall_max"] = np.array(peak_along(x, hottest, jumps) if len(hottest) > 1 else hottest[0])
        return found

    def junctions(self, means: Array, instant: Instant) -> Array:
        case, geometry, rises = self.run.prepared.case, self.run.prepared.geometry, []
        for given, part in zip(case.wall.heater, self.leader.system.loads.wall.heaters, strict=True):
            steady = part.flux * heated_area(case, geometry, "wall", part.start, part.end)
            power = steady if given.power is None else at_time(given.power, *instant)
            rises.append(np.nan if given.resistance is None else power * given.resistance)
        return means + np.array(rises)
