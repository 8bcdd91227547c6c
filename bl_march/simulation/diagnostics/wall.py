"""Warnings about the wall: where it is far from its model, and where the case leaves out radiation that matters."""

from collections.abc import Iterator

import numpy as np

from bl_march.case.distributions import Constant
from bl_march.case.wall_rules import walls
from bl_march.correlations import ALL
from bl_march.physics.walls.exchanges import STEFAN_BOLTZMANN
from bl_march.records.diagnostic import Diagnostic, Severity, warning
from bl_march.records.text import Quantity
from bl_march.simulation.diagnostics.quantities import mean_flux, place
from bl_march.simulation.outputs.wall import back_laws
from bl_march.simulation.solve import Quantities, Run

_THIN = 0.1  # At this share of the radius of curvature, the areas through the wall differ by as much.
_NOTABLE_SHARE = 0.1


def _sharpest_radius(run: Run) -> float:
    """Return the least radius of curvature of an airfoil, whose solid layers are solved as if they were flat."""
    shape, x = run.prepared.geometry.shape, np.linspace(0.002, 0.95, 500) * run.layer.x[-1]
    if not (shape.alignment and shape.chord_fraction):
        return np.inf
    return float(1 / (np.abs(np.gradient(np.arccos(shape.alignment(x).clip(-1, 1)), x)).max() or 1e-300))


def _of_the_backs(run: Run) -> Iterator[Diagnostic]:
    for table, laws in back_laws(run).items():
        if not laws[0].holds:
            yield warning(
                "back_correlation_out_of_range",
                "The h of {table}.back is from {source}, which needs {range}, "
                "and is out of that range. Give {table}.back.h if you know it.",
                table=table,
                source=ALL[laws[0].name].source,
                range=ALL[laws[0].name].range,
            )
    for table, wall in walls(run.prepared.case).items() if run.layer.problem.duct else ():
        if wall.emissivity not in (None, Constant(0.0)) and not (wall.back or wall.surroundings):
            yield warning(
                "duct_surroundings_assumed",
                "In a duct {table}.emissivity is of the outer face, which radiates here to a room as warm as the "
                "inlet. Give {table}.surroundings, or [{table}.back].",
                table=table,
            )


def wall_warnings(run: Run, values: Quantities) -> Iterator[Diagnostic]:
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
        )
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
    if case.wall.back and case.body.sides == 2 and case.body.shape == "plate":
        yield warning(
            "back_inside_the_plate",
            "With body.sides = 2 both faces are wetted, and wall.back acts inside the plate, on each half. "
            "If the far face is meant, set sides = 1.",
            Severity.UNKNOWN,
            {"body.sides": 1},
        )
    yield from _of_the_backs(run)
    if "q_radiation" in values and not (run.prepared.fluid.is_gas or layer.problem.duct):
        yield warning(
            "radiation_through_a_liquid",
            "wall.emissivity radiates through the fluid, but most liquids are opaque to that. Remove it, "
            "unless this one is not.",
            Severity.UNKNOWN,
            dict.fromkeys(("wall.emissivity", "wall.surroundings")),
        )


def _between_the_walls(run: Run, values: Quantities) -> Iterator[Diagnostic]:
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
            black / (black + convected),
            flux=Quantity(black, "W m-2", 3),
            share=black / convected,
        )


def radiation_warnings(run: Run, values: Quantities) -> Iterator[Diagnostic]:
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
            black / (black + convected),
            flux=Quantity(black, "W m-2", 3),
            share=black / convected,
        )
