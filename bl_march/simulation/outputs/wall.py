"""The variables of a real wall: where its heat goes, and how hot its solid gets."""

import numpy as np

from bl_march.arrays import Array
from bl_march.case.wall_rules import walls
from bl_march.physics.bodies.whole_body import Law
from bl_march.physics.fluids.properties import FREEZING
from bl_march.simulation.setup.wall import WALL_SIDES, back_flow
from bl_march.simulation.solve import Run
from bl_march.solver.accuracy.hottest import hottest_wall
from bl_march.solver.problem import FAR, NEAR


def _paths(run: Run, flux: Array) -> dict[str, Array | float]:
    """Return the paths of the heat. Fluxes are the near wall's, and totals are of all walls. The fluid takes `flux`."""
    layer, span, stream, heat = (
        run.layer,
        run.prepared.geometry.span,
        run.prepared.fluid.temperature,
        run.layer.problem.heat,
    )
    assert heat
    fluxes, supplied = dict[str, Array](), 0.0
    for exchange in heat.wall.exchanges:
        name, behind = exchange.names[0], exchange.on_back and heat.wall.layers
        fluxes[name] = layer.wall[name] if behind else exchange.loss(layer.x, stream).at(layer.wall["excess"], stream)
    lost = [name for side in heat.walls for name in layer.problem.losses(side)]
    if layer.problem.species:
        fluxes["q_latent"] = layer.wall["q_latent"]
    for side in heat.walls:
        leaving = sum(layer.totals[side + name] for name in ("heat", *layer.problem.losses(side)))
        supplied += layer.totals.get(f"{side}heat_supplied", leaving)
    return {
        **fluxes,
        **{name: span * layer.of_all_walls(name) for name in lost},
        "q_supplied": flux + sum(fluxes.values()) if heat.wall.fixed_temperature else heat.wall.given(layer.x),
        "heat_supplied": span * supplied,
    }


def back_laws(run: Run) -> dict[str, Law]:
    """Return the correlation that gave each back its h, by the wall's table."""
    heat, laws = run.layer.problem.heat, {}
    for table in walls(run.prepared.case) if heat else ():
        outside = heat.walls[WALL_SIDES[table]].outside if heat else None
        if outside and (flow := back_flow(run.prepared.case, run.prepared.geometry, table)):
            laws[table] = flow.law(outside.temperature)
    return laws


def _backs(run: Run) -> dict[str, Array | float]:
    layer, stream, heat, values = (
        run.layer,
        run.prepared.fluid.temperature,
        run.layer.problem.heat,
        dict[str, Array | float](),
    )
    assert heat
    for side, wall in heat.walls.items():
        if wall.layers or any(each.on_back for each in wall.exchanges):
            values[f"T_{side}back"] = stream + layer.wall.get(f"{side}back_excess", layer.wall[f"{side}excess"])
        if wall.outside:
            values[f"h_{side}back"] = wall.outside.h(wall.outside.temperature)
    if layer.solid:
        values |= {"depth": layer.solid[0], "T_solid": stream + layer.solid[1]}
    return values


def _far_wall(run: Run) -> dict[str, Array | float]:
    layer, stream, heat = run.layer, run.prepared.fluid.temperature, run.layer.problem.heat
    assert heat and heat.far_wall
    wall = heat.far_wall
    marched = wall.fixed_temperature or layer.problem.losses(FAR) or wall.layers
    return {
        "T_far_wall": stream + layer.wall["far_excess"],
        "T_far_wall_max": stream + hottest_wall(layer, side=FAR)[0],
        "q_far_wall": layer.wall["far_flux"] * layer.wall["size"] if marched else wall.given(layer.x),
    }


def _dew_point(temperature: Array, humidity: float) -> Array:
    """Return the dew point of air by Magnus' formula, with the constants of Alduchov & Eskridge (1996)."""
    size, offset, celsius = 17.625, 243.04, temperature - FREEZING
    log_pressure = np.log(humidity) + size * celsius / (offset + celsius)
    return np.asarray(FREEZING + offset * log_pressure / (size - log_pressure))


def _sweating(run: Run, known: dict[str, Array | float]) -> dict[str, Array | float]:
    """Return the dew point behind the walls, and the least margin of their backs over it."""
    found = []
    for table, wall in walls(run.prepared.case).items():
        if wall.back and wall.back.relative_humidity:
            dew_point = _dew_point(wall.back.temperature(run.x), wall.back.relative_humidity)
            margin = known[f"T_{WALL_SIDES[table]}back"] - dew_point
            found.append((float(margin.min()), float(dew_point[margin.argmin()])))
    return dict(zip(("dew_margin", "T_back_dew_point"), min(found), strict=True)) if found else {}


def wall_quantities(run: Run, flux: Array) -> dict[str, Array | float]:
    heat, tables = run.layer.problem.heat, walls(run.prepared.case)
    assert heat
    values = _backs(run)
    values |= _sweating(run, values)
    if any(
        wall.given("heater", "power", "emissivity", "back", "layer") for wall in tables.values()
    ) or run.layer.problem.losses(NEAR):
        values |= _paths(run, flux)
    if heat.wall.feed:
        totals = run.layer.totals
        values["T_outlet"] = heat.stream_temperature + totals["outlet_excess"]
        values["heat_released"] = run.prepared.geometry.span * totals["heat_released"]
    return values | (_far_wall(run) if heat.far_wall else {})
