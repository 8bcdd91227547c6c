"""Which keys a case needs, and which contradict each other."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from bl_march import limits
from bl_march.case import schema
from bl_march.case.wall_rules import thermal_keys, wall_faults
from bl_march.errors import CaseError

# Keys that each shape takes, besides `shape`.
SHAPE_KEYS = {
    "plate": ("length", "width", "sides"),
    "wedge": ("length", "width", "sides", "exponent", "angle"),
    "cylinder": ("diameter", "length", "width", "sides", "outer_flow"),
    "sphere": ("diameter", "length", "outer_flow"),
    "revolution": ("radius", "length"),
    "airfoil": ("file", "coordinates", "columns", "block", "chord", "side", "angle", "length", "width", "sides"),
}
EDGE_KEYS = ("edge_velocity", "pressure_coefficient")
_ROW_AGREEMENT = 0.03
_SIZE_KEY = {"cylinder": "diameter", "sphere": "diameter", "airfoil": "chord"}
_CONSTANTS = ("density", "viscosity", "kinematic_viscosity", "conductivity", "prandtl", "specific_heat")


class Tables(NamedTuple):
    fluid: schema.Fluid
    dimensionless: schema.Dimensionless | None
    stream: schema.Stream
    body: schema.Body
    wall: schema.Wall
    transition: schema.Transition | None
    buoyancy: schema.Buoyancy | None
    model: schema.Model
    numerics: schema.Numerics
    output: schema.Output


def _clash(table: str, keys: list[str]) -> Iterator[str]:
    if len(keys) > 1:
        yield f"{' and '.join(f'{table}.{key}' for key in keys)}: these contradict each other. Keep one."


def implied_density(fluid: schema.Fluid) -> float | None:
    """As given, or from μ/ν, or from Pr k / (ν cp)."""
    if fluid.density or not fluid.kinematic_viscosity:
        return fluid.density
    if fluid.viscosity:
        return fluid.viscosity / fluid.kinematic_viscosity
    if fluid.prandtl and fluid.conductivity and fluid.specific_heat:
        return fluid.prandtl * fluid.conductivity / (fluid.specific_heat * fluid.kinematic_viscosity)
    return None


def _disagreements(fluid: schema.Fluid, density: float) -> Iterator[str]:
    """A row of a textbook's table says some things twice, each rounded."""
    viscosity = fluid.viscosity or density * (fluid.kinematic_viscosity or math.nan)
    implied_prandtl = viscosity * (fluid.specific_heat or math.nan) / (fluid.conductivity or math.nan)
    for keys, formula, implied, given in (
        ("fluid.viscosity and fluid.kinematic_viscosity", "μ/ρ", viscosity / density, fluid.kinematic_viscosity),
        ("fluid.prandtl and fluid.specific_heat", "μ cp/k", implied_prandtl, fluid.prandtl),
    ):
        if given and (gap := abs(implied / given - 1)) > _ROW_AGREEMENT:
            yield (
                f"{keys}: they disagree by {100 * gap:.1f} %, since {formula} is {implied:.4g} and not {given:.4g}; "
                f"{100 * _ROW_AGREEMENT:g} % is allowed. Check the units, or keep one."
            )


def _constant_fluid(fluid: schema.Fluid, heated: bool, dissipation: bool) -> Iterator[str]:
    if not fluid.given(*_CONSTANTS):
        yield 'fluid: missing. Add [fluid] with name = "air", or with density, viscosity, conductivity and prandtl.'
        return
    if fluid.properties == "variable":
        yield 'fluid.properties: constants cannot be "variable". Give fluid.name or fluid.table instead of them.'
    if density := implied_density(fluid):
        yield from _disagreements(fluid, density)
    elif dissipation or not (heated and fluid.kinematic_viscosity and fluid.conductivity and fluid.prandtl):
        yield 'fluid.density: missing. Add it, like density = "1.2 kg/m^3".'
    if not fluid.given("viscosity", "kinematic_viscosity"):
        yield 'fluid.viscosity: missing. Add it, like viscosity = "1.8e-5 Pa s", or add fluid.kinematic_viscosity.'
    thermal = fluid.given("conductivity", "prandtl", "specific_heat")
    if heated and len(thermal) < 2:
        if "conductivity" not in thermal:
            yield (
                'fluid.conductivity: missing, and heat transfer needs it. Add it, like conductivity = "0.026 W/(m K)".'
            )
        if thermal in ([], ["conductivity"]):
            yield (
                "fluid.prandtl: missing, and heat transfer needs it. "
                "Add it, like prandtl = 0.7, or add fluid.specific_heat."
            )


def _dimensional(case: Tables) -> Iterator[str]:
    fluid, heated = case.fluid, bool(thermal_keys(case.wall))
    source = fluid.given("name", "table")
    if fluid.given("columns") and not fluid.table:
        yield "fluid.columns: it is for fluid.table, which is not given. Remove it."
    yield from (
        _clash("fluid", source + fluid.given(*_CONSTANTS)[:1])
        if source
        else _constant_fluid(fluid, heated, case.model.dissipation)
    )
    if case.stream.velocity is None:
        yield 'stream.velocity: missing. Add it under [stream], like velocity = "2 m/s".'
    if case.stream.temperature is None and (heated or source):
        yield 'stream.temperature: missing. Add it under [stream], like temperature = "20 degC".'
    size = _SIZE_KEY.get(case.body.shape, "length")
    if not case.body.given(size):
        yield f'body.{size}: missing. Add it under [body], like {size} = "0.5 m".'
    if case.model.dissipation and not heated:
        yield (
            "model.dissipation: viscous heating needs a wall condition. Add wall.temperature or wall.adiabatic = true."
        )


def _dimensionless(case: Tables, prandtl: float | None) -> Iterator[str]:
    dimensional = [f"fluid.{key}" for key in sorted(case.fluid.model_fields_set)[:1]]
    for key in dimensional + [f"stream.{key}" for key in case.stream.given("velocity", "temperature", "pressure")]:
        yield f"{key}: [dimensionless] stands in for the fluid and the stream's values. Remove one or the other."
    if case.model.dissipation:
        yield "model.dissipation: viscous heating needs real speeds and temperatures. Write the case with [fluid]."
    if prandtl is None and (thermal_keys(case.wall) or case.wall.unheated_length):
        yield "dimensionless.prandtl: missing, and heat transfer needs it. Add it, like prandtl = 0.7."


def _body(body: schema.Body) -> Iterator[str]:
    keys = SHAPE_KEYS[body.shape]
    for key in sorted(body.model_fields_set - {"shape", *keys}):
        yield f'body.{key}: shape = "{body.shape}" takes only {", ".join(keys)}. Remove it, or change body.shape.'
    if body.shape == "revolution" and not body.radius:
        yield 'body.radius: missing for shape = "revolution". Add it, like radius = { expression = "0.2 * x" }.'
    if body.shape == "airfoil" and not body.file:
        if not body.coordinates:
            yield 'body.file: missing for shape = "airfoil". Add it, like file = "dump.txt", or add coordinates = "NACA 2412".'
        yield from (
            f"body.{key}: it is for body.file, which is not given. Remove it." for key in body.given("columns", "block")
        )
    if body.shape == "sphere" and body.outer_flow == "hiemenz":
        yield "body.outer_flow: Hiemenz measured a cylinder. For a sphere give stream.pressure_coefficient instead."
    if body.shape == "wedge":
        yield from _clash("body", body.given("exponent", "angle"))
        if not body.given("exponent", "angle"):
            yield 'body.exponent: missing for a wedge. Add it (m in Ue ∝ x^m), or body.angle, like angle = "90 deg".'
        if body.angle is not None and body.angle > math.radians(325):
            yield 'body.angle: too wide. Give the included angle, up to "325 deg"; a bare number is in radians.'
    elif body.angle is not None and abs(body.angle) > math.pi / 4:
        yield 'body.angle: too steep an angle of attack. A bare number is in radians; write degrees like "5 deg".'


def _transition(transition: schema.Transition, stream: schema.Stream, shape: str) -> Iterator[str]:
    onset = transition.given("reynolds", "x", "x_chord", "criterion")
    yield from _clash("transition", onset)
    if not onset:
        yield 'transition: no onset is given. Add one of reynolds = 5e5, x = "0.2 m" and criterion = "michel".'
    if transition.x_chord is not None and shape != "airfoil":
        yield "transition.x_chord: only an airfoil has a chord. Give transition.x."
    if transition.criterion == "abu-ghannam-shaw" and stream.turbulence_intensity is None:
        yield 'stream.turbulence_intensity: missing, and the criterion needs it. Add it, like "3 %".'


def _numerics(numerics: schema.Numerics) -> Iterator[str]:
    grid = numerics.given("nx", "ny")
    if len(grid) == 1:
        yield f"numerics.{'ny' if numerics.nx else 'nx'}: missing. A fixed grid needs both nx and ny."
    if grid and numerics.tolerance:
        yield "numerics.tolerance: a fixed grid (nx, ny) is not refined. Remove the tolerance, or nx and ny."
    if numerics.nx and numerics.ny and numerics.nx * numerics.ny > limits.GRID_NODES:
        yield f"numerics.nx: nx × ny is over the limit of {limits.GRID_NODES:,} nodes. Use a coarser grid."
    if not numerics.damping and not grid:
        yield "numerics.damping: an undamped march rings and cannot be extrapolated. Add nx and ny, or remove the key."


def check(case: Tables) -> None:
    faults = [
        *(_dimensionless(case, case.dimensionless.prandtl) if case.dimensionless else _dimensional(case)),
        *_clash("stream", case.stream.given(*EDGE_KEYS)),
        *_body(case.body),
        *(
            f"body.outer_flow and stream.{key}: each gives the edge speed. Keep one."
            for key in case.stream.given(*EDGE_KEYS)
            if case.body.outer_flow
        ),
        *wall_faults(case.wall, bool(case.dimensionless)),
        *(_transition(case.transition, case.stream, case.body.shape) if case.transition else ()),
        *_numerics(case.numerics),
    ]
    if faults:
        raise CaseError("\n".join(faults))
