"""The variables of a duct: friction, pressure, bulk temperature and entrance lengths."""

import math

import numpy as np

from bl_march.arrays import Array
from bl_march.case.kind import slope_of
from bl_march.simulation.setup.duct import section
from bl_march.simulation.solve import Run
from bl_march.solver.problem import FAR

_SPEED_BAND, _NUSSELT_BAND = 0.01, 0.05  # By convention, the entrance ends within these shares of the developed value.
# The end counts as developed if the last third of the duct changes by less than this share of that band.
_SETTLED = 0.1
# These are for laminar flow with constant properties: the central over the mean speed, Nu at a fixed temperature, and
# Nu at a fixed flux.
_DEVELOPED = {True: (2.0, 3.656793, 48 / 11), False: (1.5, 7.540701, 140 / 17)}


def _drop(run: Run) -> Array:
    return run.layer.estimate.totals["pressure_drop"][run.layer.estimate.shown]


def _weight(run: Run) -> float:
    """Return the weight of the entering fluid per metre of duct.

    What heat changes of it is part of the pressure drop.
    """
    buoyancy = run.prepared.case.buoyancy
    return run.prepared.fluid.stream.density * buoyancy.gravity * slope_of(run.prepared.case) if buoyancy else 0.0


def pressures(run: Run) -> Array:
    """Return the absolute pressure along x. A chimney's fluid is drawn in from rest at the stream's pressure."""
    duct = run.layer.problem.duct
    assert duct
    drawn_in = duct.chimney * duct.mass_flux**2 / (2 * run.properties.density)
    return np.asarray(run.prepared.fluid.pressure - drawn_in - _drop(run) - _weight(run) * run.layer.x)


def pressure_quantities(run: Run) -> dict[str, Array | float]:
    layer, duct, fluid, drop = run.layer, run.layer.problem.duct, run.prepared.fluid, _drop(run)
    assert duct
    friction, buoyant_force = (
        layer.estimate.totals[name][layer.estimate.shown][-1] / duct.section for name in ("friction", "buoyancy")
    )
    values: dict[str, Array | float] = {
        "pressure_drop": drop,
        "pressure_drop_outlet": float(drop[-1]),
        "pressure_drop_friction": friction,
        "pressure_drop_acceleration": -layer.wall["carried_momentum"][-1] / duct.section,
        "pressure_drop_buoyancy": 0.0 - buoyant_force,
    }
    if duct.minor_losses:
        values["pressure_drop_minor"] = layer.totals["minor_drop"]
    if duct.line:  # The gas also speeds up as a whole.
        values["pressure_drop_acceleration"] = drop[-1] - friction + buoyant_force - layer.totals.get("minor_drop", 0)
    if run.prepared.case.dimensionless:
        return values
    head, outlet = _weight(run) * float(layer.x[-1]), float(pressures(run)[-1])
    # A gas duct stands in air of about the same weight, so a fan does not work against the head.
    lifted = 0 if duct.chimney else float(drop[-1]) + head * (not fluid.is_gas)
    volume_flow = duct.mass_flux * section(run.prepared.case) / fluid.stream.density
    return values | {
        "static_head": head,
        "p_outlet": outlet if outlet > 0 else math.nan,
        "pumping_power": volume_flow * lifted,
    }


def _entrance(x: Array, values: Array, band: float, developed: float | None) -> float:
    """Return the distance from which the values stay within the band, or NaN if the duct ends before that."""
    from scipy.interpolate import PchipInterpolator

    if len(x) < 4 or not (np.isfinite(values).all() and values[-1]):
        return math.nan
    if developed is None and np.ptp(values[x > 2 / 3 * x[-1]]) > _SETTLED * band * abs(values[-1]):
        return math.nan
    outside = np.abs(values / (developed or values[-1]) - 1) - band
    if outside[-1] > 0 or not (outside > 0).any():
        return math.nan if outside[-1] > 0 else 0.0
    return float(np.exp(PchipInterpolator(np.log(x), outside, extrapolate=False).roots()[-1]))


def _developed(run: Run, which: int) -> float | None:
    """Return a value from `_DEVELOPED`, if that holds for this duct."""
    problem, duct = run.layer.problem, run.layer.problem.duct
    assert duct
    if (
        problem.turbulence
        or problem.table
        or problem.gravity
        or problem.species
        or duct.two_walls
        or duct.corners
        or duct.line
    ):
        return None
    return _DEVELOPED[duct.curvature < 0][which]


def _heat(run: Run, h: Array) -> dict[str, Array | float]:
    layer, stream, problem = run.layer, run.prepared.fluid.temperature, run.layer.problem
    assert problem.duct and problem.heat
    conductivity, specific_heat = run.bulk_properties[2:]
    wall, nusselt = problem.heat.wall, h * problem.duct.hydraulic_diameter / conductivity
    # The thermal entrance counts from the last jump in the heating.
    origin = max(problem.breaks, default=0.0)
    behind = layer.x > origin * (1 + 1e-9)
    plain = (
        not (wall.exchanges or wall.layers) and not np.ptp(wall.given(layer.x)[behind], axis=0).any()
        if behind.any()
        else False
    )
    developed = _developed(run, 1 if wall.fixed_temperature else 2) if plain else None
    return {
        "T_bulk": stream + layer.wall["bulk"],
        "T_outlet": stream + layer.wall["bulk"][-1],
        "Nu": nusselt,
        "St": h / (problem.duct.mass_flux * specific_heat),
        "thermal_entrance_length": _entrance(layer.x[behind] - origin, nusselt[behind], _NUSSELT_BAND, developed),
    }


def _outside(run: Run, values: dict[str, Array | float]) -> dict[str, Array | float]:
    """Return what a duct loses to its surroundings, and a chimney's heat for the floor area that it takes."""
    layer, case, span, heat = run.layer, run.prepared.case, run.prepared.geometry.span, run.layer.problem.heat
    assert heat and layer.problem.duct
    found: dict[str, Array | float] = {}
    outer = [FAR] if case.body.shape == "annulus" else list(heat.walls)
    outer = [side for side in outer if side or not run.prepared.kind.exchanger]
    if losing := [side for side in outer if heat.walls[side].exchanges]:
        surface = np.array([values[f"T_{side}back"] for side in losing])
        lost = sum(layer.totals[side + each.names[1]] for side in losing for each in heat.walls[side].exchanges)
        found = {
            "T_outer_max": surface.max(),
            "T_outer_min": surface.min(),
            "heat_loss_per_length": span * lost / layer.totals["area"],
        }
    if layer.problem.duct.chimney:
        solid = sum(layer.problem.ring(side) * wall.thickness for side, wall in heat.walls.items())
        found["heat_per_footprint"] = layer.of_all_walls("heat") / (layer.problem.duct.section + solid)
    return found


def duct_quantities(run: Run, known: dict[str, Array | float]) -> dict[str, Array | float]:
    """Return a duct's variables. Its groups use the mean speed and the bulk state. `known` has those of any layer."""
    layer, duct = run.layer, run.layer.problem.duct
    assert duct
    density, viscosity = run.bulk_properties[:2]
    per_shear, far_shear = 2 * density / duct.mass_flux**2, layer.wall.get("far_shear", 0)
    peaking, developed = layer.edge_velocity * density / duct.mass_flux, _developed(run, 0)
    mean_shear = layer.totals["friction"] / (layer.totals["area"] * (1 + duct.far_ring))
    gained = sum(each[layer.estimate.shown] for name, each in layer.estimate.totals.items() if "transferred" in name)
    values: dict[str, Array | float] = {
        "u_edge": layer.edge_velocity,
        "Re_L": duct.mass_flux * duct.hydraulic_diameter / run.properties.viscosity,
        "Re_x": duct.mass_flux * layer.x / viscosity,
        "cf": per_shear * layer.wall["shear"],
        "cf_mean": 2 * mean_shear * run.properties.density / duct.mass_flux**2,
        "friction_factor": 4 * per_shear * (layer.wall["shear"] + duct.far_ring * far_shear) / (1 + duct.far_ring),
        "mass_flow": duct.mass_flux * section(run.prepared.case),
        "mass_balance": float(np.abs((layer.wall["flow"] - gained) / (duct.mass_flux * duct.section) - 1).max()),
        "entrance_length": 0.0 if duct.developed else _entrance(layer.x, peaking, _SPEED_BAND, developed),
    }
    values |= pressure_quantities(run) | ({"tau_far_wall": far_shear} if duct.two_walls else {})
    return values | _heat(run, np.asarray(known["h"])) | _outside(run, known) if layer.problem.heat else values
