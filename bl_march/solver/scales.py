"""The scales of a problem, and the power laws that its inputs follow towards x = 0."""

from dataclasses import dataclass

import numpy as np

from bl_march.arrays import Array, Curve, PowerLaw
from bl_march.errors import CaseError
from bl_march.physics.walls.wall import felt_at_the_face
from bl_march.solver.problem import NEAR, Problem
from bl_march.solver.wet_wall import wet_wall

STEEPEST_POWER = 10  # A steeper power of x underflows at the first station.
_STENCIL, _THIRD_ORDER = -np.arange(4.0)[:, None], np.array([11, -7, 2]) / 6
_DECADES = 10.0 ** np.arange(-16, -1)
_MOST_DRIFT = 0.5  # If the exponent changes by more from one decade to the next, the curve is no power of x.
_SAMPLES = (np.arange(32) + 0.5) / 32  # These shares of the length are enough for a typical size.
_EXTREME_SAMPLES = (np.arange(1, 65) / 65) ** 2  # These serve for an extreme, which is often near the leading edge.
_POWER_NOISE = 1e-6  # Rounding may leave this error in an exponent that is read off a curve.
_LEAST_GROWTH = 1e-3  # A flow of heat or mass that grows as a lower power of x is infinite at x = 0.
_FIRST_SPEED = 0.1  # This is a first guess for free convection, in m/s.
# Where a species cancels the thermal buoyancy at the wall, about this share of it remains within the layer.
_LEFT_BY_OPPOSITES = 0.1


@dataclass(frozen=True)
class PowerStart:
    """A curve that continues as c xⁿ below `trusted`, where its formula is lost to rounding.

    For example, `300 + 50 x` less the stream's 300 is only noise at x = 1e-16.
    """

    curve: Curve
    exponent: float = 0.0
    trusted: float = 0.0
    vanishes: bool = False  # The curve is zero on a stretch from the leading edge.

    def __call__(self, x: Array) -> Array:
        if not self.trusted or x.min() >= self.trusted:
            return self.curve(x)
        held = np.maximum(x, self.trusted)
        return self.curve(held) * (x / held) ** self.exponent

    def log_slope(self, x: Array) -> Array:
        """Return d ln(curve) / d ln x at ascending x, by an upstream difference whose span shrinks with the spacing."""
        if isinstance(self.curve, PowerLaw):
            return np.full(len(x), self.exponent)
        span = np.full(len(x), 0.01)
        span[1:] = (np.log(x[1:] / x[:-1]) / 16).clip(1e-7, 0.01)
        values = self((x * np.exp(_STENCIL * span)).ravel()).reshape(4, -1)
        return _THIRD_ORDER @ np.log(values[:-1] / values[1:]) / span


def power_start(curve: Curve, reach: float) -> PowerStart:
    """Find the decade, within `reach` of the leading edge, in which the exponent is steadiest."""
    if isinstance(curve, PowerLaw):
        return PowerStart(curve, curve.exponent, vanishes=curve.size == 0)
    x = reach * _DECADES
    values = curve(x)
    if values[0] == values[-1]:
        return PowerStart(curve, vanishes=values[0] == 0)
    with np.errstate(all="ignore"):
        exponents = np.log10(values[1:] / values[:-1])
        drift = np.maximum(np.abs(exponents[1:] - exponents[:-1]), 1e-13)
    drift[~np.isfinite(drift)] = np.inf
    best = int(drift.argmin())
    if drift[best] > _MOST_DRIFT:
        return PowerStart(curve, vanishes=values[0] == 0)
    return PowerStart(curve, float(exponents[best]), float(x[best]))


@dataclass(frozen=True)
class Inputs:
    """A problem's curves, which are safe to evaluate at any x > 0, and its scales."""

    edge_velocity: PowerStart | None
    radius: PowerStart | None
    normal_velocity: PowerStart | None
    wall_velocity: PowerStart | None
    walls: dict[str, PowerStart]  # This is the given temperature or flux of each wall, by its side.
    speed: PowerStart  # U is the edge speed, unless buoyancy or the wall drives the layer too.
    amplitude: PowerStart  # A is the scale of the enthalpy.

    @property
    def driven(self) -> bool:
        """Return whether something besides the stream drives the layer."""
        return self.speed is not self.edge_velocity


def samples(problem: Problem) -> Array:
    x = problem.length * _EXTREME_SAMPLES
    return np.union1d(x, problem.breaks) if problem.breaks else x


def greatest_prandtl(problem: Problem) -> float:
    """Return the greatest Prandtl or Schmidt number in the layer. A negative flux may cool it to any temperature."""
    if not (heat := problem.heat) or heat.table is None:
        return max(problem.prandtl_numbers, default=1.0)
    coldest = hottest = 0.0
    for wall in heat.walls.values():
        given = wall.given(samples(problem))
        coldest = min(coldest, given.min() if wall.fixed_temperature or given.min() >= 0 else -np.inf)
        hottest = max(hottest, given.max() * wall.fixed_temperature)
    viscosity, conductivity = (heat.table.between(name, coldest, hottest) for name in ("viscosity", "conductivity"))
    return max(float((viscosity / conductivity).max()), *problem.prandtl_numbers)


def conductance(problem: Problem, speed: Array | float, x: Array | float, intermittency: Array | float = 0.0) -> Array:
    """Estimate h, to a factor of about two."""
    fluid, duct = problem.fluid, problem.duct
    prandtl_part = min(fluid.prandtl**0.5, fluid.prandtl ** (1 / 3))
    h = 0.5 * prandtl_part * fluid.conductivity * np.sqrt(speed / (fluid.kinematic_viscosity * x))
    if np.any(intermittency):  # A turbulent layer has about St Pr^⅔ = 0.002.
        h = np.hypot(
            h, intermittency * 0.002 * fluid.density * fluid.specific_heat * speed * prandtl_part / fluid.prandtl
        )
    return np.hypot(h, 2 * fluid.conductivity / duct.half_gap) if duct else h


def _continued(problem: Problem, curve: Curve) -> PowerStart:
    return power_start(curve, min((*problem.breaks, problem.length)))


def _load(problem: Problem, wall: PowerStart) -> tuple[float, float, Array]:
    """Return the power of x that the wall's given value starts with, its typical size, and the losses per kelvin."""
    assert problem.heat
    x, heat = problem.length * _SAMPLES, problem.heat
    loss = felt_at_the_face(heat.wall, x, heat.stream_temperature)
    exponent = min(wall.exponent, 0) if np.any(loss.constant) or heat.wall.layers else wall.exponent
    places = np.concatenate((x, problem.jumps * (1 + 1e-9)))
    size = np.abs(wall(places)).mean() + np.abs(loss.constant).mean()
    return exponent, float(size), loss.slope(0 * x, heat.stream_temperature)


def _over_a_wet_wall(problem: Problem, pull: float) -> float:
    """Return the buoyant speed at the end of a wet wall.

    Its temperature is nearly fixed, since latent heat grows with h.
    """
    speed, x = _FIRST_SPEED, problem.length * _SAMPLES
    for _ in range(1 if problem.heat and problem.heat.wall.fixed_temperature else 4):
        wall = wet_wall(problem, NEAR, x, conductance(problem, speed * np.sqrt(_SAMPLES), x))
        buoyancy = np.maximum(
            np.abs(wall.buoyancy), _LEFT_BY_OPPOSITES * np.abs(problem.fluid.expansion * wall.excess)
        ).mean()
        speed = float(np.sqrt(pull * buoyancy * problem.length / (1 + min(problem.prandtl_numbers)))) or speed
    return speed if buoyancy else 0.0


def buoyant_speed(problem: Problem) -> PowerStart:
    """Return the speed of free convection alone, U² = g β ΔT x / (1 + Pr), as a power of x."""
    assert problem.heat and problem.gravity
    fluid, length, table = problem.fluid, problem.length, problem.table
    gravity, pull = power_start(problem.gravity, length), np.abs(problem.gravity(length * _SAMPLES)).max()
    if problem.starts_wet or (problem.is_wet() and problem.heat.wall.fixed_temperature):
        power = (1 + gravity.exponent) / 2
        return PowerStart(PowerLaw(_over_a_wet_wall(problem, pull), length, power), power)
    exponent, size, losses = _load(problem, _continued(problem, problem.heat.wall.given))
    excess, h = size if problem.heat.wall.fixed_temperature else 10.0, np.inf
    for _ in range(12):  # Under a given flux, ΔT depends on its own -1/4 power, so the iteration converges.
        buoyancy = abs(fluid.expansion) * excess
        if table:
            buoyancy = float(np.abs(table.between("volume", -excess, excess) - 1).max())
        speed = np.sqrt(pull * buoyancy * length / (1 + fluid.prandtl))
        if not problem.heat.wall.fixed_temperature and speed:
            h = 0.5 * fluid.prandtl**0.5 * fluid.conductivity * np.sqrt(speed / (fluid.kinematic_viscosity * length))
            excess = size / float(h + losses.mean())
    drive = 1 + gravity.exponent + exponent
    if problem.heat.wall.fixed_temperature or problem.heat.wall.layers:
        return PowerStart(PowerLaw(float(speed), length, drive / 2), drive / 2)
    loaded, biot = PowerLaw(float(speed), length, (2 * drive + 1) / 5), losses.mean() / h
    if not biot:
        return PowerStart(loaded, loaded.exponent)
    # The wall acts as a heat-flux wall where h outweighs its losses, and as a fixed-temperature wall where they
    # outweigh h.
    power = (2 - drive) / 4
    return PowerStart(
        lambda x: loaded(x) * ((1 + biot) / (1 + biot * (x / length) ** power)) ** 0.4,
        loaded.exponent if power > 0 else drive / 2,
    )


def _with_the_wall(edge: PowerStart | None, wall: PowerStart) -> PowerStart:
    if edge is None or wall.vanishes:
        return PowerStart(edge, edge.exponent) if edge else wall
    if isinstance(edge.curve, PowerLaw) and isinstance(wall.curve, PowerLaw) and edge.exponent == wall.exponent:
        size = max(each(np.ones(1))[0] for each in (edge, wall))
        return PowerStart(PowerLaw(float(size), 1.0, edge.exponent), edge.exponent)
    return PowerStart(lambda x: np.hypot(edge(x), wall(x)), min(edge.exponent, wall.exponent))


def _reference_speed(problem: Problem, edge: PowerStart | None, wall: PowerStart | None) -> PowerStart:
    if (
        not (problem.gravity and problem.heat and wall)
        or problem.duct
        or problem.nose
        or (edge and problem.heat.wall.feed)
    ):
        assert edge
        return edge
    buoyant = buoyant_speed(problem)
    if edge is None:
        return buoyant
    # This power of the two speeds' ratio is the Richardson number, in which the layer is smooth.
    blend = 2.0 if problem.heat.wall.fixed_temperature or problem.heat.wall.layers or problem.starts_wet else 2.5
    return PowerStart(
        lambda x: (edge(x) ** blend + buoyant(x) ** blend) ** (1 / blend), min(edge.exponent, buoyant.exponent)
    )


def _amplitude(problem: Problem, wall: PowerStart | None, speed: PowerStart, radius: PowerStart | None) -> PowerStart:
    heat, length = problem.heat, problem.length
    if not (heat and wall):
        return PowerStart(PowerLaw(1.0))
    exponents, flux_power = [], 0.0 if heat.wall.fixed_temperature else (1 - speed.exponent) / 2
    losing = bool(heat.wall.exchanges) and not heat.wall.fixed_temperature
    if not wall.vanishes or losing:
        exponents.append((_load(problem, wall)[0] if losing else wall.exponent) + flux_power)
        if exponents[0] + (speed.exponent + 1) / 2 + (radius.exponent if radius else 0) < _LEAST_GROWTH:
            raise CaseError(
                f"wall.{'temperature' if heat.wall.fixed_temperature else 'heat_flux'}: it starts as "
                f"x^{wall.exponent:.3g}, so the heat released at x = 0 is infinite. Use a weaker singularity."
            )
    if heat.dissipation:
        exponents += [2 * speed.exponent, *[0.0] * heat.wall.fixed_temperature, *[flux_power] * losing]
    if (
        heat.wall.layers
        or problem.duct
        or problem.known_layer
        or (problem.is_wet() and not heat.wall.fixed_temperature and (problem.starts_wet or not problem.gravity))
    ):
        return PowerStart(PowerLaw(1.0))
    power = min(min(exponents, default=0.0), STEEPEST_POWER)
    if heat.wall.fixed_temperature or not (losing or problem.gravity):
        return PowerStart(PowerLaw(1.0, length, power), power)
    losses = _load(problem, wall)[2].mean()

    def amplitude(x: Array) -> Array:
        """A heat-flux wall's temperature is proportional to 1 / (h + losses)."""
        local = speed(x)
        departure = np.sqrt((x / length) ** speed.exponent / local) if problem.gravity else 1
        return (x / length) ** power * departure / (1 + losses / conductance(problem, local, x))

    return PowerStart(amplitude, power)


def _check_start(edge: PowerStart | None, radius: PowerStart | None) -> None:
    if radius and not -_POWER_NOISE < radius.exponent < STEEPEST_POWER:
        raise CaseError("body.radius: it must start at x = 0 finite, or from zero like a power of x below 10.")
    if edge and not _LEAST_GROWTH - 1 < edge.exponent < STEEPEST_POWER + _POWER_NOISE:
        raise CaseError(
            f"stream.edge_velocity: it starts as x^{edge.exponent:.3g}, which no boundary layer can follow. "
            f"Use a power from -0.09 to {STEEPEST_POWER}."
        )


def scaled_inputs(problem: Problem) -> Inputs:
    def continued(curve: Curve | None) -> PowerStart | None:
        return _continued(problem, curve) if curve else None

    edge, radius, blowing = map(continued, (problem.edge_velocity, problem.radius, problem.normal_velocity))
    walls = {side: _continued(problem, each.given) for side, each in problem.heat.walls.items()} if problem.heat else {}
    wall = walls.get(NEAR)
    _check_start(edge, radius)
    moving = continued(problem.wall_velocity)
    speed = _reference_speed(problem, _with_the_wall(edge, moving) if moving else edge, wall)
    similar_blowing = (speed.exponent - 1) / 2
    if blowing and not blowing.vanishes and blowing.exponent < similar_blowing - 1e-3:
        raise CaseError(
            f"wall.normal_velocity: it starts as x^{blowing.exponent:.3g} and swamps the layer at x = 0. "
            f"Let it start no more steeply than x^{similar_blowing:.3g}, or with a step a little downstream."
        )
    return Inputs(edge, radius, blowing, moving, walls, speed, _amplitude(problem, wall, speed, radius))
