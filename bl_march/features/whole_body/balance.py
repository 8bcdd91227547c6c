"""The heat and mass balance of a body whose wall has one temperature, and whose h is from a correlation."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.bodies.whole_body import Body, Law, best_of, for_mass_transfer
from bl_march.physics.vapour import Vapour
from bl_march.physics.walls.wall import Loss, felt_at_the_face, total_loss
from bl_march.simulation.setup.prepare import PreparedCase
from bl_march.simulation.setup.wall import wall_of
from bl_march.simulation.uncertainty.response import WallNode
from bl_march.solver.problem import NEAR

_STRIPS = 200  # The wall is averaged over so many strips around the body.
_INSTANT = 0.01  # A derivative is taken over this many kelvin.
_HOTTEST = 1e4  # The heat balance is searched up to this many kelvin above the stream.
# The search widens by these shares, so that the fluid's data are not exceeded without need.
_WIDENING = np.array([0.01, 0.03, 0.1, 0.3, 0.9])


class WholeBody(NamedTuple):
    values: dict[str, Array | float]
    laws: dict[str, Law]  # These are by the variable that each gave.
    node: WallNode | None = None
    excess: float = 0.0  # The wall is so much warmer than the stream.


class _Leaving(NamedTuple):
    """What leaves a unit area of a wall at one temperature."""

    sensible: float
    mass: float
    latent: float
    of_heat: list[Law]
    of_mass: list[Law]


def _leaving(body: Body, vapour: Vapour | None, x: Array, shares: Array, excess: float) -> _Leaving:
    if not vapour:
        laws = body.coefficients(excess)
        return _Leaving(best_of(laws)[0].value * excess, 0.0, 0.0, laws, [])
    temperature = vapour.temperature + excess + 0 * x
    fraction = vapour.fraction_at(NEAR, x, temperature)
    buoyancy = vapour.buoyancy * float(shares @ fraction - vapour.stream)
    of_heat, of_mass = (each.coefficients(excess, buoyancy) for each in (body, for_mass_transfer(body, vapour.schmidt)))
    h, mass = best_of(of_heat)[0].value, best_of(of_mass)[0].value * float(shares @ vapour.driving_force(fraction))
    blown = mass * body.stream.specific_heat / h  # This is Ackermann's correction of h.
    sensible = h * excess * (blown / math.expm1(blown) if blown else 1)
    return _Leaving(sensible, mass, mass * float(vapour.saturation.latent(temperature[0])), of_heat, of_mass)


def _balanced(surplus: Callable[[float], float], limit: float) -> float:
    """Return the uniform excess temperature at which the heat balance closes."""
    from scipy.optimize import brentq

    near = 0.0
    for far in (_HOTTEST if surplus(0) > 0 else -limit) * _WIDENING:
        if surplus(near) * surplus(far) <= 0:
            return float(brentq(surplus, near, far, xtol=1e-9))
        near = far
    return math.nan


def _of_the_vapour(body: Body, vapour: Vapour, found: _Leaving, excess: float, area: float) -> WholeBody:
    (law, spread), film = best_of(found.of_mass), body.at(body.stream.temperature + excess / 2)
    values: dict[str, Array | float] = {
        "evaporation_rate_whole": area * found.mass,
        "Sh_whole": law.value * body.length * vapour.schmidt(film) / film.viscosity,
    }
    if found.latent:
        values["heat_latent_whole"] = area * found.latent
    return WholeBody(values | {"evaporation_rate_whole_spread": spread}, dict.fromkeys(values, law))


def transfer(prepared: PreparedCase, body: Body, area: float) -> WholeBody:
    geometry, stream, radius = prepared.geometry, prepared.fluid.temperature, prepared.geometry.shape.radius
    vapour = prepared.problem.species
    edges = np.union1d(np.linspace(0, geometry.shape.length, _STRIPS + 1), geometry.breaks)
    x = (edges[1:] + edges[:-1]) / 2
    shares = np.diff(edges) * (radius(x) if radius else 1)
    shares /= shares.sum()
    leaving = partial(_leaving, body, vapour, x - geometry.start, shares)
    if vapour and not prepared.problem.heat:
        return _of_the_vapour(body, vapour, leaving(0.0), 0.0, area)

    # The problem's wall has what the features did to it, but it lacks the part ahead of a known start.
    heat = prepared.problem.heat
    wall = heat.wall if heat and not geometry.start else wall_of(prepared.case, geometry, stream)
    excess = given = float(shares @ wall.given(x))
    if not wall.fixed_temperature:
        loss = Loss(*(float(shares @ (term + 0 * x)) for term in felt_at_the_face(wall, x, stream)))

        def surplus(excess: float) -> float:
            taken = leaving(excess)
            return float(given - loss.at(np.array(excess), stream) - taken.sensible - taken.latent)

        excess = _balanced(surplus, stream or _HOTTEST)
    found = leaving(excess)
    law, spread = best_of(found.of_heat)
    values: dict[str, Array | float] = {"heat_rate_whole": area * found.sensible, "heat_rate_whole_spread": spread}
    h = found.sensible / excess if excess else law.value
    values |= {"h_whole": h, "Nu_whole": h * body.length / body.at(stream + excess / 2).conductivity}
    node = WallNode(area * h, area * found.sensible, latent=area * found.latent)
    if not wall.fixed_temperature:
        slope = (leaving(excess + _INSTANT).latent - found.latent) / _INSTANT
        node = node._replace(losses=area * float(loss.slope(np.array(excess), stream)), latent_conductance=area * slope)
        if wall.outside:  # As a bound, all of the resistance behind the face is taken to be that of the back's h.
            back = area * float(loss.constant + loss.linear * excess)
            node = node._replace(back_heat=back, back_conductance=area * float(loss.linear))
    if not wall.fixed_temperature:
        values["T_wall_whole"] = stream + excess
    if radiating := tuple(each for each in wall.exchanges if not each.on_back):
        here = wall.given(x) if wall.fixed_temperature else excess + 0 * x
        values["heat_radiated_whole"] = area * float(shares @ total_loss(radiating, x, stream).at(here, stream))
    laws = dict.fromkeys(values.keys() & {"heat_rate_whole", "T_wall_whole", "h_whole", "Nu_whole"}, law)
    more = _of_the_vapour(body, vapour, found, excess, area) if vapour else WholeBody({}, {})
    return WholeBody(values | more.values, laws | more.laws, node, excess)
