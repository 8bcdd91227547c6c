"""The tables of a case and their keys. All values end up in SI. docs/case.md describes them."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, PlainValidator, PrivateAttr, ValidationInfo, create_model

from bl_march import limits
from bl_march.case import distribution_forms as forms
from bl_march.case import schedules
from bl_march.case.distributions import Distribution
from bl_march.case.fluid_table import FluidTable, read_fluid_table
from bl_march.case.schedules import or_scheduled
from bl_march.reading import units, values
from bl_march.reading.surfaces.coordinates import Outline, read_outline
from bl_march.reading.surfaces.exports import Contour, read_contour
from bl_march.reading.tables.columns import Role
from bl_march.reading.toml_text import TomlTable
from bl_march.reading.values import Reader, choice, positive, whole, within

TURBULENCE_MODELS = ("cebeci-smith", "spalart-allmaras", "sst", "launder-sharma")
DUCTS = ("pipe", "channel", "annulus", "rectangle")
WALLS = ("wall", "far_wall")
KAYS_CRAWFORD, KAYS = "kays-crawford", "kays"
AIR_SUTHERLAND = 110.4  # This is in kelvin.
STANDARD_GRAVITY = 9.80665
LOWEST_USUAL_PRESSURE = 2000.0  # A bare pressure under so many pascals is more likely in bar, psi, kPa or hPa.
EDGE_KEYS = ("edge_velocity", "pressure_coefficient", "edge_mach", "edge_pressure")


def _read(read: Callable[[Any], Any], kind: units.Kind | None = None) -> PlainValidator:
    return PlainValidator(read if isinstance(read, Reader) else Reader(read, kind))


def _along(role: Role, key: str) -> PlainValidator:
    return _read(lambda raw: forms.read_distribution(raw, role, key), role.kind)


class _FileWithOptions:
    """A reader of a file that takes options from the keys beside it. The section must list those keys first."""

    kind = None

    def __init__(self, read: Callable[[Any, TomlTable], Any]) -> None:
        self.read = read

    def __call__(self, raw: object, info: ValidationInfo) -> object:
        return self.read(raw, {key: value for key, value in info.data.items() if value is not None})


def _as_it_is(raw: object) -> object:
    return raw


def _contour(raw: Any, beside: TomlTable) -> Contour:
    return read_contour(
        raw,
        {key: beside[key] for key in ("columns", "block") if key in beside},
        beside.get("coordinates"),
        beside.get("angle"),
        beside.get("side", "upper"),
    )


def _turbulent_prandtl(raw: object) -> float | str:
    named = isinstance(raw, str) and raw.strip()[:1].isalpha()
    return choice(KAYS_CRAWFORD, KAYS)(raw) if named else within(units.PURE, 0.1, 10)(raw)


def _sutherland(raw: object) -> float:
    """Read Sutherland's constant. Unlike other temperatures, a small bare number is still in kelvin."""
    bare = not isinstance(raw, str) or not units.split_quantity(raw, units.TEMPERATURE)[1]
    return within(units.PURE if bare else units.TEMPERATURE, 0, 2000)(raw)


def _molar_mass(raw: object) -> float:
    """No vapour has 1 kg/mol, so a larger bare number is in g/mol."""
    value = positive(units.MOLAR_MASS)(raw)
    return within(units.MOLAR_MASS, 1e-3, 1, 'Write it like "18 g/mol".')(value / 1000 if value > 1 else value)


Length = Annotated[float | None, _read(positive(units.LENGTH))]
Switch = Annotated[bool, _read(values.flag)]
Prandtl = Annotated[float | None, _read(within(units.PURE, *limits.PRANDTL_RANGE))]


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", arbitrary_types_allowed=True, defer_build=True)

    def given(self, *keys: str) -> list[str]:
        """Return those of `keys` that the case sets."""
        return [key for key in keys if key in self.model_fields_set]


class Fluid(Section):
    name: Annotated[str | None, _read(values.text)] = None
    columns: Annotated[Any, _read(_as_it_is)] = None
    table: Annotated[
        FluidTable | None,
        PlainValidator(_FileWithOptions(lambda raw, beside: read_fluid_table(raw, beside.get("columns")))),
    ] = None
    properties: Annotated[str, _read(choice("film", "stream", "variable"))] = "film"
    density: Annotated[float | None, _read(positive(units.DENSITY))] = None
    viscosity: Annotated[float | None, _read(positive(units.VISCOSITY))] = None
    kinematic_viscosity: Annotated[float | None, _read(positive(units.KINEMATIC_VISCOSITY))] = None
    conductivity: Annotated[float | None, _read(positive(units.CONDUCTIVITY))] = None
    prandtl: Prandtl = None
    specific_heat: Annotated[float | None, _read(positive(units.SPECIFIC_HEAT))] = None
    expansion: Annotated[float | None, _read(values.signed(units.EXPANSION))] = None
    gas_constant: Annotated[
        float | None, _read(within(units.SPECIFIC_HEAT, 10, 1e4, 'Give it for a unit of mass, like "287 J/(kg K)".'))
    ] = None
    heat_capacity_ratio: Annotated[float | None, _read(within(units.PURE, 1.01, 1.7))] = None
    sutherland: Annotated[float, _read(_sutherland, units.TEMPERATURE)] = AIR_SUTHERLAND


class Dimensionless(Section):
    reynolds: Annotated[float, _read(within(units.PURE, *limits.REYNOLDS_RANGE))]
    prandtl: Prandtl = None


class Stream(Section):
    velocity: Annotated[float | None, _read(positive(units.SPEED, or_zero=True))] = None
    mach: Annotated[float | None, _read(within(units.PURE, 1e-6, 30))] = None
    mass_flow: Annotated[float | None, _read(positive(units.MASS_FLOW))] = None
    volume_flow: Annotated[float | None, _read(positive(units.VOLUME_FLOW))] = None
    standard_flow: Annotated[float | None, _read(positive(units.STANDARD_FLOW))] = None
    temperature: Annotated[
        float | None, _read(or_scheduled(positive(units.TEMPERATURE), schedules.TEMPERATURE, from_the_start=True))
    ] = None
    pressure: Annotated[float, _read(positive(units.PRESSURE))] = 101325.0
    edge_velocity: Annotated[Distribution | None, _along(forms.EDGE_VELOCITY, "stream.edge_velocity")] = None
    pressure_coefficient: Annotated[
        Distribution | None, _along(forms.PRESSURE_COEFFICIENT, "stream.pressure_coefficient")
    ] = None
    edge_mach: Annotated[Distribution | None, _along(forms.EDGE_MACH, "stream.edge_mach")] = None
    edge_pressure: Annotated[Distribution | None, _along(forms.EDGE_PRESSURE, "stream.edge_pressure")] = None
    turbulence_intensity: Annotated[
        float | None, _read(within(units.FRACTION, 0, 0.3, 'Give a fraction up to 0.3, such as 0.03, or "3 %".'))
    ] = None

    viscosity_ratio: Annotated[float | None, _read(within(units.PURE, 1e-6, 1e6))] = None


class Body(Section):
    shape: Annotated[
        str, _read(choice("plate", "wedge", "cylinder", "sphere", "revolution", "rod", "airfoil", *DUCTS))
    ] = "plate"
    length: Length = None
    width: Annotated[float, _read(positive(units.LENGTH))] = 1.0
    sides: Annotated[int, _read(whole(1, 2))] = 1
    exponent: Annotated[float | None, _read(within(units.PURE, -0.9, 10))] = None
    angle: Annotated[float | None, _read(values.angle, units.ANGLE)] = None
    diameter: Length = None
    inner_diameter: Length = None
    gap: Length = None
    inlet: Annotated[str, _read(choice("uniform", "developed"))] = "uniform"
    outer_flow: Annotated[str | None, _read(choice("potential", "hiemenz"))] = None
    radius: Annotated[Distribution | None, _along(forms.RADIUS, "body.radius")] = None
    coordinates: Annotated[Outline | None, _read(read_outline)] = None
    columns: Annotated[Any, _read(_as_it_is)] = None
    block: Annotated[Any, _read(_as_it_is)] = None
    side: Annotated[str, _read(choice("upper", "lower", "both"))] = "upper"
    file: Annotated[Contour | None, PlainValidator(_FileWithOptions(_contour))] = None
    chord: Length = None
    minor_losses: Annotated[float, _read(within(units.PURE, 0, 1e6))] = 0.0
    internal: Switch = False


Power = Annotated[float | None, _read(or_scheduled(values.signed(units.POWER), schedules.POWER))]
Surroundings = Annotated[float | None, _read(or_scheduled(positive(units.TEMPERATURE), schedules.TEMPERATURE))]


class _Listed(Section):
    _origin: str = PrivateAttr("")  # This is its file and line, if it came from one.


# This class is built by a call, since `from` cannot name an attribute.
Heater = create_model(
    "Heater",
    __base__=_Listed,
    name=(Annotated[str | None, _read(values.text)], None),
    **{"from": (Annotated[float, _read(positive(units.LENGTH, or_zero=True))], ...)},  # type: ignore[call-overload]
    to=(Annotated[float, _read(positive(units.LENGTH))], ...),
    left=(Annotated[float, _read(positive(units.LENGTH, or_zero=True))], 0.0),
    right=(Length, None),
    resistance=(Annotated[float | None, _read(positive(units.RESISTANCE, or_zero=True))], None),
    power=(Power, None),
    heat_flux=(Annotated[float | None, _read(values.signed(units.HEAT_FLUX))], None),
)


class Layer(Section):
    thickness: Annotated[float, _read(positive(units.THICKNESS))]
    conductivity: Annotated[float, _read(positive(units.CONDUCTIVITY))]
    conductivity_across: Annotated[float | None, _read(positive(units.CONDUCTIVITY))] = None
    density: Annotated[float | None, _read(positive(units.DENSITY))] = None
    specific_heat: Annotated[float | None, _read(positive(units.SPECIFIC_HEAT))] = None


class Back(Section):
    temperature: Annotated[Distribution, _read(schedules.along_x_or_scheduled, units.TEMPERATURE)]
    h: Annotated[Distribution | None, _along(forms.TRANSFER_COEFFICIENT, "wall.back.h")] = None
    velocity: Annotated[float | None, _read(positive(units.SPEED, or_zero=True))] = None
    fluid: Annotated[str, _read(values.text)] = "air"
    mass_flow: Annotated[float | None, _read(positive(units.MASS_FLOW))] = None
    volume_flow: Annotated[float | None, _read(positive(units.VOLUME_FLOW))] = None
    direction: Annotated[str | None, _read(choice("counter", "parallel"))] = None
    relative_humidity: Annotated[
        float | None, _read(within(units.FRACTION, 1e-4, 1, 'Give a fraction up to 1, such as 0.6, or "60 %".'))
    ] = None
    emissivity: Annotated[Distribution | None, _along(forms.EMISSIVITY, "wall.back.emissivity")] = None
    surroundings: Surroundings = None


class Wall(Section):
    temperature: Annotated[Distribution | None, _along(forms.WALL_TEMPERATURE, "wall.temperature")] = None
    heat_flux: Annotated[Distribution | None, _along(forms.HEAT_FLUX, "wall.heat_flux")] = None
    adiabatic: Switch = False
    unheated_length: Annotated[float, _read(positive(units.LENGTH, or_zero=True))] = 0.0
    normal_velocity: Annotated[Distribution | None, _along(forms.NORMAL_VELOCITY, "wall.normal_velocity")] = None
    velocity: Annotated[Distribution | None, _along(forms.WALL_VELOCITY, "wall.velocity")] = None
    feed_temperature: Annotated[float | None, _read(positive(units.TEMPERATURE))] = None
    roughness: Annotated[Distribution | None, _along(forms.ROUGHNESS, "wall.roughness")] = None
    roughness_kind: Annotated[str, _read(choice("sand", "commercial"))] = "sand"
    power: Power = None
    emissivity: Annotated[Distribution | None, _along(forms.EMISSIVITY, "wall.emissivity")] = None
    surroundings: Surroundings = None
    wet: Switch = False
    vapour_fraction: Annotated[Distribution | None, _along(forms.VAPOUR_FRACTION, "wall.vapour_fraction")] = None
    vapour_pressure: Annotated[Distribution | None, _along(forms.VAPOUR_PRESSURE, "wall.vapour_pressure")] = None
    vapour_density: Annotated[Distribution | None, _along(forms.VAPOUR_DENSITY, "wall.vapour_density")] = None
    # These are tables of their own, which are read first.
    heater: Annotated[tuple[Any, ...], _read(_as_it_is)] = ()
    layer: Annotated[tuple[Layer, ...], _read(_as_it_is)] = ()
    back: Annotated[Back | None, _read(_as_it_is)] = None


class Vapour(Section):
    name: Annotated[str | None, _read(values.text)] = None
    diffusivity: Annotated[float | None, _read(positive(units.DIFFUSIVITY))] = None
    schmidt: Prandtl = None
    molar_mass: Annotated[float | None, _read(_molar_mass, units.MOLAR_MASS)] = None
    latent_heat: Annotated[float | None, _read(positive(units.LATENT_HEAT, or_zero=True))] = None
    relative_humidity: Annotated[
        float | None, _read(within(units.FRACTION, 0, 1, 'Give a fraction up to 1, such as 0.6, or "60 %".'))
    ] = None
    mass_fraction: Annotated[
        float, _read(within(units.FRACTION, 0, 0.99, 'Give a fraction up to 0.99, such as 0.01, or "1 %".'))
    ] = 0.0


class Transition(Section):
    reynolds: Annotated[float | None, _read(positive(units.PURE, or_zero=True))] = None
    x: Annotated[float | None, _read(positive(units.LENGTH, or_zero=True))] = None
    x_chord: Annotated[float | None, _read(within(units.FRACTION, 0, 1))] = None
    rayleigh: Annotated[float | None, _read(positive(units.PURE, or_zero=True))] = None
    criterion: Annotated[str | None, _read(choice("michel", "abu-ghannam-shaw", "e^n", "gamma"))] = None
    n_factor: Annotated[float | None, _read(within(units.PURE, 0.1, 30))] = None
    abrupt: Switch = False


class Start(Section):
    x: Annotated[float, _read(positive(units.LENGTH, or_zero=True))]
    momentum_thickness: Annotated[float, _read(positive(units.LENGTH))]
    shape_factor: Annotated[float | None, _read(within(units.PURE, -5, 50))] = None
    cf: Annotated[float | None, _read(within(units.PURE, 1e-6, 0.1))] = None
    enthalpy_thickness: Annotated[float | None, _read(positive(units.LENGTH, or_zero=True))] = None


class Buoyancy(Section):
    direction: Annotated[str | None, _read(choice("up", "down"))] = None
    angle: Annotated[float | None, _read(values.angle, units.ANGLE)] = None
    gravity: Annotated[float, _read(positive(units.ACCELERATION, or_zero=True))] = STANDARD_GRAVITY


class Time(Section):
    duration: Annotated[float, _read(positive(units.TIME))]
    initial_temperature: Annotated[float | None, _read(positive(units.TEMPERATURE))] = None
    outputs: Annotated[int | tuple[float, ...] | None, _read(schedules.read_outputs)] = None


class Model(Section):
    auto: Switch = False
    turbulence: Annotated[str, _read(choice(*TURBULENCE_MODELS))] = TURBULENCE_MODELS[0]
    dissipation: Switch = False
    stream_turbulence: Switch = False
    interaction: Switch = False
    transverse_curvature: Switch = False
    turbulent_prandtl: Annotated[float | str, _read(_turbulent_prandtl, units.PURE)] = KAYS_CRAWFORD


class Numerics(Section):
    tolerance: Annotated[float | None, _read(within(units.FRACTION, 1e-16, 0.1, "Give a value from 1e-8 to 0.1."))] = (
        None
    )
    nx: Annotated[int | None, _read(whole(4, limits.GRID_INTERVALS))] = None
    ny: Annotated[int | None, _read(whole(8, limits.GRID_INTERVALS))] = None
    frame: Annotated[str, _read(choice("similarity", "physical"))] = "similarity"
    damping: Switch = True


class Output(Section):
    stations: Annotated[tuple[float, ...], _read(values.stations)] = ()
    temperature_unit: Annotated[str | None, _read(choice("K", "degC", "degF", "degR"))] = None


SECTIONS: dict[str, type[Section]] = {
    "fluid": Fluid,
    "dimensionless": Dimensionless,
    "stream": Stream,
    "body": Body,
    "wall": Wall,
    "far_wall": Wall,
    "vapour": Vapour,
    "transition": Transition,
    "start": Start,
    "buoyancy": Buoyancy,
    "time": Time,
    "model": Model,
    "numerics": Numerics,
    "output": Output,
}

WALL_PARTS: dict[str, type[Section]] = {"heater": Heater, "layer": Layer, "back": Back}
LISTED_PARTS = ("heater", "layer")

KINDS: dict[str, units.Kind | None] = {"title": None} | {
    f"{name}.{key}": field.metadata[0].func.kind
    for name, section in (
        SECTIONS | {f"{wall}.{part}": kind for wall in WALLS for part, kind in WALL_PARTS.items()}
    ).items()
    for key, field in section.model_fields.items()
}
"""Every dotted key, with the kind of quantity that it takes."""


class Tables:
    """The tables of a case, once they are read. The rules check these, before they are accepted as a Case."""

    fluid: Fluid
    dimensionless: Dimensionless | None
    stream: Stream
    body: Body
    wall: Wall
    far_wall: Wall | None
    vapour: Vapour | None
    transition: Transition | None
    start: Start | None
    buoyancy: Buoyancy | None
    time: Time | None
    model: Model
    numerics: Numerics
    output: Output
