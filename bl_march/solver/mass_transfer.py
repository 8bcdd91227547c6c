"""What a vapour or a solute adds to each stage of a march, in the order of those stages.

The rest of the solver knows it only as `problem.species`. Its transport equation is in `kernel/vapour.py`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from bl_march.arrays import Array
from bl_march.numerical import step_means
from bl_march.physics.vapour import Diffusivity, Saturation
from bl_march.solver.edge import Edge
from bl_march.solver.kernel import layout
from bl_march.solver.problem import NEAR, Problem
from bl_march.solver.scales import conductance
from bl_march.solver.wet_wall import wet_wall

if TYPE_CHECKING:
    from bl_march.solver.coefficients import Coefficients
    from bl_march.solver.march import March
    from bl_march.solver.totals import Quadrature

_NEVER_SATURATED = Saturation.unknown()
_FADED = 1e-3  # Under this share of a difference's largest size, the error of the iterations matters.
_BEHIND_DEW = 5  # So many stations behind an edge of dew need not meet the tolerance.
_MOSTLY_VAPOUR, _ANY_LARGE_H = 0.9, 1e6  # These are a mass fraction, and an h in W/(m² K) as at a leading edge.


def fill_stations(stations: Array, x: Array, problem: Problem, edge: Edge) -> None:
    """Set the Schmidt number and the condition on each wall."""
    vapour, fluid, table = problem.species, problem.fluid, problem.table
    assert vapour
    stations["schmidt"], pressure = (
        vapour.schmidt(fluid) / stations["conduction"],
        vapour.pressure * edge.pressure_ratio,
    )
    if table and isinstance(vapour.diffusion, Diffusivity):
        faster = (1 + edge.excess / vapour.temperature) ** vapour.diffusion.power / edge.pressure_ratio
        stations["schmidt"] *= edge.viscosity / (edge.density * fluid.kinematic_viscosity * faster)
    stations["datum_temperature"] = vapour.temperature + (
        table.at("excess", stations["datum"]) if table else stations["datum"]
    )
    stations["per_pascal"] = 1 / pressure
    stations["per_latent"] = 1 / (fluid.specific_heat * stations["amplitude"]) if problem.heat else 0
    for side, source in vapour.sources.items():
        moles, partial, per_kelvin = source.terms(x)
        condition = layout.WET if source.is_wet else layout.GIVEN
        stations[f"{side}wetness"] = np.where(x > source.start, condition, layout.DRY)
        stations[f"{side}moles"], stations[f"{side}per_kelvin"] = moles + partial / pressure, per_kelvin / pressure


def mixture(problem: Problem) -> layout.Mixture:
    if not (vapour := problem.species):
        return layout.Mixture()
    power = vapour.diffusion.power if problem.table and isinstance(vapour.diffusion, Diffusivity) else 0
    return layout.Mixture(True, *map(float, (vapour.stream, vapour.mass_ratio, vapour.buoyancy, power)))


def saturation_rows(problem: Problem) -> Array:
    return (problem.species.saturation if problem.species else _NEVER_SATURATED).rows


def profile_of(layer: layout.Layer) -> Array:
    """Return the kernel's own array of Y - Y∞ across the layer."""
    return layer.vapour["value"]


def guess_wet_walls(layer: layout.Layer, problem: Problem, first: Array) -> None:
    """Guess the state of wet walls at the first station.

    Newton's method must start under the boiling point, and a buoyant layer needs its force.
    """
    x = np.array([first["x"]])
    for side in (side for side in problem.sides if first[f"{side}wetness"] != layout.DRY):
        wall, node = wet_wall(problem, side, x, conductance(problem, first["speed"], x)), -1 if side else 0
        enthalpy = problem.table.enthalpy(wall.excess) if problem.table else wall.excess
        layer.heat["value"][node] = (enthalpy[0] - first["datum"]) / first["amplitude"] - first["rebase"]
        profile_of(layer)[node] = wall.vapour[0]


def wall_values(problem: Problem, along: Coefficients, at_wall: Array) -> dict[str, Array]:
    """Return the values at every station. `species` is Yw - Y∞, and `species_rise` is Yw over a duct's bulk value."""
    every = {"species_rise": at_wall["vapour"] - at_wall["bulk_vapour"]}
    unit = along.stress_unit / along.stations["speed"]
    for side in problem.sides:
        every |= {f"{side}mass_flux": unit * at_wall[f"{side}blowing"], f"{side}species": at_wall[f"{side}vapour"]}
    return every


def across_the_layer(across: Array) -> tuple[Array, Array]:
    """Return the thickness of the vapour's layer, and how much vapour it carries, in the kernel's units."""
    return across["delta_vapour"], across["carried_vapour"]


def increments(problem: Problem, rule: Quadrature, at_wall: Array) -> dict[str, Array]:
    """Return what each step adds to the totals.

    `diffused` is the part of the wall's flux that the vapour's own blowing does not carry.
    """
    assert problem.species
    leaving = {side: -rule.mass * at_wall[f"step_{side}inflow"] for side in problem.sides}
    carrier = 1 - problem.species.stream
    gain = carrier * np.sum(list(leaving.values()), axis=0)
    gain[0] = 0
    rise, stations = at_wall["vapour"] - at_wall["bulk_vapour"], rule.along.stations
    # Where a duct's difference has decayed, its last conductance is continued.
    alive = np.maximum.accumulate(np.arange(len(rise)) * (np.abs(rise) >= _FADED * np.maximum.accumulate(np.abs(rise))))
    local = (
        at_wall["blowing"] * (carrier - at_wall["vapour"]) / np.where(rise == 0, np.inf, rise) / stations["scale"]
    )[alive]
    return {f"{side}transferred": each for side, each in leaving.items()} | {
        "conductance": rule.mass * step_means(local * stations["scale"] * stations["diffusion"], rule.weight),
        "species_gain": gain,
        "species_turnover": np.abs(list(leaving.values())).sum(axis=0),
        "diffused": leaving[NEAR] * (carrier - step_means(at_wall["vapour"], rule.weight)),
        "species_rise": rule.mean(rise),
    }


def at_the_edge_of_dew(finest: March, x: Array) -> Array:
    """Mark the stations near an edge of dew. The flux is singular there, and the place differs from grid to grid."""
    near = np.zeros(len(x), dtype=bool)
    for side in finest.problem.sides:
        dewy = finest.wall[f"{side}mass_flux"][: len(x)] < 0
        for edge in np.flatnonzero(np.diff(dewy)) if not finest.problem.is_wet(side) else ():
            near[max(edge - 1, 0) : edge + _BEHIND_DEW] = True
    return near & ~near.all()


def keep_dry_walls_dry(problem: Problem, finest: March, shown: Array, wall: dict[str, Array]) -> None:
    """Keep a dry wall from evaporating. Extrapolation could make it do so where grids disagree on the edge of dew."""
    for side in problem.sides:
        flux = finest.wall[f"{side}mass_flux"][shown]
        dry = finest.at_base(finest.along.stations[f"{side}wetness"])[shown] == layout.DRY
        unsure = dry & (wall[f"{side}mass_flux"] * flux <= 0)
        for name in wall.keys() & {f"{side}mass_flux", f"{side}q_latent"}:
            wall[name] = np.where(unsure, finest.wall[name][shown], wall[name])
    wall["delta_species"] = np.maximum(wall["delta_species"], 0)


def mass_fractions(problem: Problem, profiles: Array, wall: dict[str, Array]) -> Array:
    """Return the field of Y, with the extrapolated value on the wall."""
    assert problem.species
    field = problem.species.stream + profiles[layout.VAPOUR]
    field[:, 0] = problem.species.stream + wall["species"]
    return np.asarray(field)


def cause_of_failure(problem: Problem, x: float) -> str:
    """Return why a march cannot pass this place near the leading edge of a wet wall, if the vapour explains that."""
    assert problem.species
    wall = wet_wall(problem, NEAR, np.array([x]), np.array([_ANY_LARGE_H]))
    if problem.species.stream + wall.vapour[0] > _MOSTLY_VAPOUR:
        return "wall: it gives off so much vapour that the layer is blown off, as in boiling. Lower that share."
    if problem.gravity and problem.fluid.expansion * wall.excess[0] * problem.species.buoyancy * wall.vapour[0] < 0:
        return (
            "buoyancy: the heat and the vapour pull opposite ways and nearly cancel, so part of the layer would rise "
            "and part sink, which cannot be marched. Give the stream a speed, or change wall.temperature."
        )
    return ""
