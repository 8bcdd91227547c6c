"""One march on one grid."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array, Curve
from bl_march.solver.coefficients import Surface, surface
from bl_march.solver.grid.leading_edge import Inputs
from bl_march.solver.grid.stations import Stations
from bl_march.solver.kernel import arrays as k
from bl_march.solver.kernel.cache import run_kernel
from bl_march.solver.problem import Numerics, Problem
from bl_march.solver.totals import running_totals

_NO_TABLE = np.zeros((0, 3))


class Wall(NamedTuple):
    """Values along the wall in the kernel's scales."""

    shear: Array
    flux: Array
    heat: Array
    delta_99: Array
    delta_thermal: Array
    displacement: Array
    momentum: Array
    enthalpy: Array


class Stop(NamedTuple):
    """An early end. `separation` is None unless the wall shear was seen to fall to zero."""

    x: float
    separation: float | None


@dataclass(frozen=True)
class March:
    """The layer at the base stations that the march reached."""

    parts: int  # steps in each base interval
    surface: Surface
    eta: Array  # of the kept nodes
    wall: Array  # rows of `Wall`
    totals: Array  # rows of `Totals`
    profiles: Array
    stop: Stop | None

    @property
    def reached(self) -> int:
        return self.wall.shape[1]

    def at_base(self, values: Array) -> Array:
        """Pick the base stations out of an array over all stations."""
        return values[self.parts :: self.parts][: self.reached]


def _locate_stop(surface: Surface, shear: Array, done: int, reason: int) -> Stop:
    """Call it separation only if the shear has collapsed and points at a zero a step or so ahead."""
    x = surface.x
    if done < 4:
        return Stop(float(x[done]) if done else 0.0, None)
    shear = shear[:done] * np.sqrt(surface.steps.diffusion[:done])
    last, step = done - 1, x[done] - x[done - 1]
    # Goldstein: under rising pressure the square of the shear falls linearly. At blow-off the shear itself fades.
    power = 2 if surface.steps.pressure[last] < 0 else 1
    # Two steps back, so that any odd-even ripple cancels.
    before, now = shear[last - 2] ** power, shear[last] ** power
    ahead = now * (x[last] - x[last - 2]) / (before - now) if now < before else np.inf
    remaining = shear[last] / shear[x[:done].searchsorted(0.5 * x[last]) :].max()
    if power == 1 and shear[last] < 3e-3 * shear.max():
        ahead = min(ahead, 0.005 * x[last])
    elif reason == k.SHEAR_LOST and remaining < 0.25:
        ahead = min(ahead, step)
    elif remaining < 0.04 and surface.steps.intermittency[x.searchsorted(0.97 * x[last]) - 1] > 0.5:
        # An established turbulent layer's shear is all but gone, and its last steps ripple too much to extrapolate.
        ahead = min(ahead, 4 * step)
    elif remaining > 0.25 or ahead > 4 * step:
        return Stop(float(x[last]), None)
    return Stop(float(x[last]), float(x[last] + ahead))


def _options(problem: Problem, inputs: Inputs, numerics: Numerics) -> k.Options:
    heat = problem.heat
    enthalpy = heat.table.enthalpy if heat and heat.table else (0.0, 1.0)
    return k.Options(
        wall=k.NO_HEAT if heat is None else k.WALL_FLUX if heat.flux else k.WALL_TEMPERATURE,
        uniform_start=numerics.physical_frame,
        prandtl=float(heat.prandtl) if heat else 1.0,
        turbulent_prandtl=float(heat.turbulent_prandtl or 0) if heat else 0.0,
        heat_exponent=float(inputs.heat_exponent),
        tolerance=float(numerics.tolerance),
        table_start=float(enthalpy[0]),
        table_step=float(enthalpy[-1] - enthalpy[0]) / (len(enthalpy) - 1),
    )


def march(
    problem: Problem, inputs: Inputs, numerics: Numerics, stations: Stations, eta: Array, scale_of: Curve, parts: int
) -> March:
    """March with `parts` steps between base stations, on the nodes `eta`."""
    along = surface(problem, inputs, numerics, stations.subdivided(parts), scale_of)
    options = _options(problem, inputs, numerics)
    kept_eta, kept = eta[:: max(parts // 2, 1)], len(stations.x) + 1
    record = k.Record(np.zeros((len(along.x), 8)), np.zeros((kept, 5)), np.zeros((4, kept, len(kept_eta))))
    table = problem.heat.table.coefficients if problem.heat and problem.heat.table else _NO_TABLE
    layer = k.new_layer(eta, options.prandtl)
    done, reason = run_kernel(layer, along.steps, table, options, parts, record)

    record.steps[done:] = 0
    base, reached = slice(parts, done, parts), slice(1, (done - 1) // parts + 1)
    return March(
        parts=parts,
        surface=along,
        eta=kept_eta,
        wall=np.concatenate((record.steps[base, : k.STEP_SHEAR].T, record.thicknesses[reached].T)),
        totals=running_totals(problem, along, record.steps)[:, base],
        profiles=record.profiles[:, reached],
        stop=None if reason == k.COMPLETE else _locate_stop(along, record.steps[:, k.SHEAR], done, reason),
    )
