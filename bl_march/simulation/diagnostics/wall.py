"""Warnings about the wall: where it is far from its model, and where the case leaves out radiation that matters."""

import math
from collections.abc import Iterator

import numpy as np

from bl_march.case.distributions import Constant
from bl_march.case.wall_rules import walls
from bl_march.correlations import ALL
from bl_march.physics.fluids.properties import FREEZING
from bl_march.physics.walls.exchanges import STEFAN_BOLTZMANN
from bl_march.records.diagnostic import NOTABLE, Finding, Severity, warning
from bl_march.records.text import Quantity
from bl_march.records.uncertainty import Deviation, Uncertainty, bias, scatter
from bl_march.records.units import TEMPERATURE_DIFFERENCE
from bl_march.simulation.answers import answers
from bl_march.simulation.diagnostics.quantities import mean_flux, place
from bl_march.simulation.outputs.wall import back_laws
from bl_march.simulation.setup.wall import WALL_SIDES, back_flow
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL
from bl_march.simulation.uncertainty.response import remaining, response
from bl_march.solver.problem import NEAR

_THIN = 0.1  # At this share of the radius of curvature, the areas through the wall differ by as much.
_NOTABLE_SHARE = 0.1
_FROST_MARGIN = 1.0  # Usual air is not so humid that frost forms within this many kelvin of its own temperature.
_TOO_DRY = 243.15  # Air under this many kelvin holds too little water for a layer of frost.


def _sharpest_radius(run: Run) -> float:
    """Return the least radius of curvature of an airfoil, whose solid layers are solved as if they were flat."""
    shape, x = run.prepared.geometry.shape, np.linspace(0.002, 0.95, 500) * run.layer.x[-1]
    if not (shape.alignment and shape.chord_fraction):
        return np.inf
    return float(1 / (np.abs(np.gradient(np.arccos(shape.alignment(x).clip(-1, 1)), x)).max() or 1e-300))


def _warming_behind(run: Run, table: str) -> Iterator[Finding]:
    """The fluid in a bore keeps its inlet temperature here. Parallel flow is the case in which that matters most."""
    layer, geometry, side = run.layer, run.prepared.geometry, WALL_SIDES[table]
    flow, node = back_flow(run.prepared.case, geometry, table), run.once(response).nodes[side]
    if not flow or flow.diameter >= 0 or math.isinf(node.losses) or run.prepared.kind.exchanger:
        return
    behind = flow.fluid.density * flow.fluid.specific_heat * flow.speed * math.pi * flow.diameter**2 / 4
    conductance, per_capacity, duct = node.to_the_fluid(Deviation()), 0.0, layer.problem.duct
    if duct:
        per_capacity = 1 / (geometry.span * duct.mass_flux * duct.section * run.properties.specific_heat)
    else:  # All of a cylinder takes heat from its bore, and not only the marched part.
        conductance *= math.pi * geometry.shape.reference_length * flow.length / (geometry.span * layer.totals["area"])
    share = remaining(conductance * (per_capacity + 1 / behind)) / remaining(conductance * per_capacity) - 1
    change = share * node.sensible
    warming = abs(node.sensible + change) / behind
    changes = {"heat_rate": change, "T_outlet": change * per_capacity}
    # The wall can move with the fluid behind it, towards the stream's temperature.
    changes["T_wall_max"] = math.copysign(min(warming, abs(run.once(answers)["T_wall_max"])), change)
    uncertainty = bias("the fluid behind the wall changes its temperature", Deviation(answers=changes))
    can_flow = bool(duct) and table == "wall"
    if -share < NOTABLE:
        yield uncertainty
        return
    yield warning(
        "back_fluid_warms",
        "The fluid behind {table} keeps its inlet temperature here, but would change by {warming}. "
        "The real heat rate is up to {share:.0%} lower."
        + ' Add wall.back.direction = "counter" or "parallel".'
        * can_flow,
        -share,
        {"wall.back.direction": "counter"} if can_flow else {},
        table=table,
        warming=Quantity(warming, TEMPERATURE_DIFFERENCE, 2),
        share=-share,
    ).widening(uncertainty)


def sweating_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    if (margin := float(values.get("dew_margin", 0))) < 0:
        yield warning(
            "sweats",
            "The outer surface is {margin} under the dew point, so it sweats. The heat of that dew is left out. "
            "Thicken the insulation: `find --until dew_margin=0` gives the least thickness.",
            margin=Quantity(-margin, TEMPERATURE_DIFFERENCE, 2),
        ).widening(bias("the heat of the dew is left out", Deviation(h_back=1.0)))


def _of_the_backs(run: Run) -> Iterator[Finding]:
    for table, law in back_laws(run).items():
        if not law.holds:
            yield warning(
                "back_correlation_out_of_range",
                "The h of {table}.back is from {source}, which needs {range}, "
                "and is out of that range. Give {table}.back.h if you know it.",
                table=table,
                source=ALL[law.name].source,
                range=ALL[law.name].range,
            ).widening(scatter("the correlation for the back", Deviation(h_back=BEYOND_THE_MODEL.h)))
        yield from _warming_behind(run, table)
    for table, wall in walls(run.prepared.case).items() if run.layer.problem.duct else ():
        if wall.emissivity not in (None, Constant(0.0)) and not (wall.back or wall.surroundings):
            yield warning(
                "duct_surroundings_assumed",
                "In a duct {table}.emissivity is of the outer face, which radiates here to a room as warm as the "
                "inlet. Give {table}.surroundings, or [{table}.back].",
                table=table,
            )


def _frost(run: Run, values: Quantities) -> Iterator[Finding]:
    """Warn of a surface under 0 °C in warmer air, unless the case gives that air's humidity."""
    case, fluid = run.prepared.case, run.prepared.fluid
    in_air = (case.fluid.name or "").strip().lower() == "air"
    faces = {"The wall": (values["T_wall"], fluid.temperature)} if in_air and not run.layer.problem.species else {}
    for table, wall in walls(case).items():
        if (flow := wall.back and back_flow(case, run.prepared.geometry, table)) and wall.back.fluid.lower() == "air":
            faces[f"The back of {table}"] = values[f"T_{WALL_SIDES[table]}back"], flow.fluid.temperature
    for face, (temperature, air) in faces.items():
        if (coldest := float(np.min(temperature))) < min(FREEZING, air - _FROST_MARGIN) and air > _TOO_DRY:
            yield warning(
                "frost",
                "{face} is at {coldest}, so humid air would cover it with frost. Frost first adds its latent heat and "
                "then insulates, and both are left out.",
                face=face,
                coldest=Quantity(coldest, "K"),
            )


def separated_wall_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    """Warn where the march does not cover all of a heated wall."""
    layer, case = run.layer, run.prepared.case
    thickness = sum(each.thickness for each in case.wall.layer)
    if not layer.problem.heat:
        return
    if layer.separation and (thickness or case.wall.given("power", "heater")):
        solid = "The solid ends there too, as if insulated, and heat" if thickness else "Heat"
        yield warning(
            "heat_beyond_separation",
            "The layer ends at x = {x}. " + solid + " supplied further on is left out.",
            1 - layer.separation / layer.problem.length,
            x=place(run, layer.separation),
        )
    if thickness and run.prepared.geometry.start and not layer.problem.edge_velocity:
        yield warning(
            "march_starts_downstream",
            "The wall conducts so little that the fluid is all but still up to x = {x}. The march starts there, "
            "which adds a few parts in 10,000 to the numerical error.",
            Severity.SLIGHT,
            x=place(run, 0),
        )


def wall_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    layer, case = run.layer, run.prepared.case
    if not layer.problem.heat:
        return
    thickness = sum(each.thickness for each in case.wall.layer)
    if thickness and thickness > _THIN * (radius := _sharpest_radius(run)):
        yield warning(
            "solid_solved_as_flat",
            "The solid layers are {ratio:.0%} as thick as the wall's radius of curvature. They are solved as "
            "if flat, which is good to about half that share.",
            thickness / radius / 2,
            ratio=thickness / radius,
        ).widening(scatter("the solid is solved as flat", Deviation(h=thickness / radius / 2)))
    if case.wall.back and case.body.sides == 2 and case.body.shape == "plate":
        yield warning(
            "back_inside_the_plate",
            "With body.sides = 2 both faces are wetted, and wall.back acts inside the plate, on each half. "
            "If the far face is meant, set sides = 1.",
            Severity.UNKNOWN,
            {"body.sides": 1},
        )
    yield from _of_the_backs(run)
    yield from _frost(run, values)
    if "q_radiation" in values and not (run.prepared.fluid.is_gas or layer.problem.duct):
        yield warning(
            "radiation_through_a_liquid",
            "wall.emissivity radiates through the fluid, but most liquids are opaque to that. Remove it, "
            "unless this one is not.",
            Severity.UNKNOWN,
            dict.fromkeys(("wall.emissivity", "wall.surroundings")),
        )


def _evened_out(run: Run, values: Quantities, share: float) -> Uncertainty:
    """Radiation between black walls would take this share of the near wall's heat across to the far wall."""
    near, far = (float(np.max(values[name])) for name in ("T_wall", "T_far_wall"))
    changes = {} if math.isinf(run.once(response).nodes[NEAR].losses) else {"T_wall_max": share * (far - near) / 2}
    if any(math.isinf(each.losses) for each in run.once(response).nodes.values()):
        # The other wall passes that heat on to the fluid, which can at most double the heat rate.
        changes |= {name: share * run.once(answers)[name] for name in ("heat_rate", "T_outlet")}
    return bias("radiation between the walls is left out", Deviation(answers=changes))


def _between_the_walls(run: Run, values: Quantities) -> Iterator[Finding]:
    heat, tables = run.layer.problem.heat, walls(run.prepared.case).values()
    assert heat
    if all(wall.fixed_temperature for wall in heat.walls.values()) or any(
        each.emissivity == Constant(0.0) for each in tables
    ):
        return
    gaps = np.abs(np.asarray(values["T_wall"]) ** 4 - np.asarray(values["T_far_wall"]) ** 4)
    if (black := STEFAN_BOLTZMANN * gaps @ run.areas) > _NOTABLE_SHARE * (convected := mean_flux(run)) > 0:
        yield warning(
            "radiation_between_walls",
            "Radiation from wall to wall is left out: black ones would exchange {flux}, {share:.0%} of what the "
            "fluid carries. far_wall.emissivity = 0 says that it was considered.",
            Severity.SERIOUS if black > convected else Severity.UNKNOWN,
            flux=Quantity(black, "W m-2", 3),
            share=black / convected,
        ).widening(_evened_out(run, values, black / (black + convected)))


def radiation_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    heat = run.layer.problem.heat
    if heat and heat.far_wall and run.prepared.fluid.is_gas:
        yield from _between_the_walls(run, values)
    # Liquids are opaque to a wall's radiation.
    if (
        not heat
        or heat.wall.fixed_temperature
        or run.prepared.case.wall.given("emissivity")
        or not run.prepared.fluid.is_gas
    ):
        return
    black = STEFAN_BOLTZMANN * np.abs(np.asarray(values["T_wall"]) ** 4 - heat.stream_temperature**4) @ run.areas
    if black > _NOTABLE_SHARE * (convected := mean_flux(run)) > 0 and not run.layer.problem.duct:
        yield warning(
            "radiation_left_out",
            "Radiation is left out: a black wall would exchange {flux}, {share:.0%} "
            "of what the fluid carries. Set wall.emissivity; 0 says that it was considered.",
            Severity.SERIOUS if black > convected else Severity.UNKNOWN,
            flux=Quantity(black, "W m-2", 3),
            share=black / convected,
        )
