"""The energy equation on a given flow, for many wall loads at once.

On a given flow, the equation of `kernel/transport.py` is linear. So one matrix serves any number of strips of fluid.
They may lie side by side across a board, or stand for the same wall at several times.
"""

import numpy as np

from bl_march.arrays import Array
from bl_march.columns import Columns
from bl_march.solver.kernel.cache import run_compiled
from bl_march.solver.march import March, run
from bl_march.solver.problem import FAR, NEAR

_ROOM = ("t", "offset", "passed")  # These are on (node, strip). The last is what one row hands to the next.
_NODE = {NEAR: 0, FAR: -1}
NO_UNDERFLOW = 1e-100  # This is added to each load, since processors are slow on numbers near underflow.


def _bands(conductance: Array, convection: Array, own: Array) -> Array:
    """Return the three diagonals of each station: what a cell loses through its faces, and by its `own` term."""
    given, taken = conductance + convection / 2, np.roll(conductance - convection / 2, 1, axis=1)
    return np.stack((-taken, taken + given + own, -given), axis=1)


def _march_strips(
    new: Array, old: Array, loads: Array, walls: Array, room: Columns, slopes: Array, rows: Array, profiles: Array
) -> None:
    """Solve new t = old t_old + loads by Thomas' algorithm. `loads` and `walls` are on (wall, station, strip).

    The profile of station i is stored in row `rows[i]` of `profiles`, unless that is negative.
    """
    top, strips, last = len(room) - 1, range(loads.shape[2]), room[0]
    for i in range(len(new)):
        for j in range(top + 1):
            below, own, above, lower = room[max(j - 1, 0)], room[j], room[min(j + 1, top)], new[i, 0, j]
            scale = 1.0 / (new[i, 1, j] + lower * slopes[max(j - 1, 0)])
            slopes[j], a, b, c = -new[i, 2, j] * scale, old[i, 0, j], old[i, 1, j], old[i, 2, j]
            for k in strips:
                right = a * below[k].t + b * own[k].t + c * above[k].t - lower * last[k].passed
                own[k].offset = last[k].passed = scale * right + NO_UNDERFLOW
            if j == 0 or j == top:
                for k in strips:
                    own[k].offset = last[k].passed = own[k].offset + scale * loads[min(j, 1), i, k]
        for j in range(top, -1, -1):
            own, slope = room[j], slopes[j]
            for k in strips:
                own[k].t = last[k].passed = own[k].offset + slope * last[k].passed
        for k in strips:
            walls[0, i, k], walls[1, i, k] = room[0, k].t, room[top, k].t
        for j in range(top + 1 if rows[i] >= 0 else 0):
            for k in strips:
                profiles[rows[i], j, k] = room[j, k].t


class Strips:
    """The strips of fluid. Each heat-flux wall gives them `load - admittance θ`."""

    def __init__(self, march: March, admittances: dict[str, Array]) -> None:
        problem, terms = march.problem, run(march.setup, with_terms=True).record.carried[: len(march.every["shear"])]
        assert problem.heat
        stations = march.along.stations[: len(terms)]
        w, conductance, convection = stations["weight"][:, None], terms["conductance"], terms["convection"]
        old, sink_old = (np.roll(terms[name], 1, axis=0) for name in ("conductance", "sink"))
        extra = np.maximum(np.abs(convection) / 2 - w * conductance - (1 - w) * old, 0)
        new = _bands(w * (conductance + extra), w * convection, terms["storage"] + w * terms["sink"])
        old = -_bands((1 - w) * (old + extra), (1 - w) * convection, (1 - w) * sink_old - terms["storage"])

        self.amplitude, per_flux = stations["amplitude"], stations["diffusion"] / march.along.flux_unit[: len(terms)]
        self.new_flux, self.old_flux = w[:, 0] * per_flux, (1 - w[:, 0]) * np.roll(per_flux, 1)
        for side, admittance in admittances.items():
            new[:, 1, _NODE[side]] += self.new_flux * admittance * self.amplitude
            old[:, 1, _NODE[side]] -= self.old_flux * np.roll(admittance * self.amplitude, 1)
        # Nothing varies across the width on a fixed-temperature wall, in the stream, in an inlet's core, or at a given
        # start.
        self.even = np.zeros(terms.shape, dtype=bool)
        self.even[:, [_NODE[side] for side in problem.heat.walls if side not in admittances]] = True
        self.even[: 1 if problem.duct else None, len(march.grid.eta) - 1] = True
        self.even[0] |= problem.starts_grown or march.grid.numerics.physical_frame
        self.new = np.ascontiguousarray(np.where(self.even[:, None], np.array([0.0, 1, 0])[:, None], new))
        self.old = np.ascontiguousarray(old * ~self.even[:, None])

    def _marched(self, loads: dict[str, Array], stations: Array) -> tuple[Array, Array]:
        steps = np.zeros((2, *next(iter(loads.values())).shape))
        for side, load in loads.items():
            mean = self.new_flux[:, None] * load + self.old_flux[:, None] * np.roll(load, 1, axis=0)
            steps[_NODE[side]] = mean * ~self.even[:, [_NODE[side]]]
        walls, nodes, strips = np.zeros(steps.shape), len(self.even[0]), len(steps[0, 0])
        rows, profiles = np.full(len(self.even), -1), np.zeros((len(stations), nodes, strips))
        rows[stations] = np.arange(len(stations))
        room = Columns(_ROOM, nodes, strips), np.zeros(nodes)
        run_compiled(_march_strips, "strips", self.new, self.old, steps, walls, *room, rows, profiles)
        return walls, profiles

    def temperatures(self, loads: dict[str, Array]) -> dict[str, Array]:
        """Return the temperatures of those walls. They and the loads are on (station, strip)."""
        walls = self._marched(loads, np.zeros(0, dtype=int))[0]
        return {side: self.amplitude[:, None] * walls[_NODE[side]] for side in loads}

    def profiles(self, loads: dict[str, Array], stations: Array) -> Array:
        """Return the fluid's temperatures at the stations with these indices, on (station, node, strip)."""
        return np.asarray(self.amplitude[stations, None, None] * self._marched(loads, stations)[1])
