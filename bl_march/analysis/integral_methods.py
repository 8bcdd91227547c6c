"""The integral methods of the textbooks, for the edge speed of a result's case.

The formulas are those in Schlichting, Boundary-Layer Theory, and in Cebeci & Bradshaw, Momentum Transfer in Boundary
Layers (1977). Each method solves von Kármán's momentum integral equation with its own family of profiles.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from scipy.integrate import solve_ivp

from bl_march.analysis.common import refuse_unless_plain
from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.reading.text import suggestion
from bl_march.results.netcdf import Result, single
from bl_march.results.stored_case import kind_of
from bl_march.results.wall_curves import prepared_from
from bl_march.variables import describe

METHODS = {"thwaites": "Thwaites", "pohlhausen": "Kármán-Pohlhausen", "head": "Head"}
_SAMPLES = 4000  # The edge speed is sampled at so many places, both evenly in x and evenly in ln x.
_LEAD_IN = 1e-6  # A laminar method starts at this share of the first station's x, and soon forgets its start.
_FURTHER_STATIONS = 60  # So many stations are added behind the end of the march.
_LONGEST_STEP = 0.05  # This step in ln x keeps the integration from passing over a short change of the edge speed.
# Head's method starts with the first shape factor, and its layer separates at the second.
_HEAD_START, _HEAD_SEPARATION = 1.4, 2.4
_ROUNDING = 1 + 1e-9
_LEAST_TURBULENT = 300  # Under this Re_θ the formulas of Head's method do not hold.


class _OuterFlow(NamedTuple):
    log_x: Array
    log_speed: Array
    acceleration: Array  # m = d ln Ue / d ln x
    spreading: Array  # k = d ln r / d ln x
    viscosity: float

    def at(self, log_x: Array | float) -> tuple[Array, Array, Array]:
        """Return Ue / ν, m and k."""
        speed, m, k = (np.asarray(np.interp(log_x, self.log_x, each)) for each in self[1:4])
        return np.exp(speed) / self.viscosity, m, k


class _Layer(NamedTuple):
    """A method's solution, as a function of ln x that gives θ, H and cf."""

    values: Callable[[Array], tuple[Array, Array, Array]]
    start: float
    separation: float


class _Family(NamedTuple):
    """Laminar profiles, as functions of λ = θ² Ue' / ν."""

    growth: Callable[[Array], Array]  # This is Ue d(θ²/ν)/dx on a plane wall.
    shape_factor: Callable[[Array], Array]
    shear: Callable[[Array], Array]  # This is τw θ / (μ Ue).
    separation: float


def _thwaites() -> _Family:
    """The shape factor and the shear are Cebeci and Bradshaw's fits to Thwaites' table, which ends at λ = 0.1."""

    def shape_factor(lam: Array) -> Array:
        lam = np.minimum(lam, 0.1)
        return np.where(lam > 0, 2.61 - 3.75 * lam + 5.24 * lam**2, 2.088 + 0.0731 / (lam + 0.14))

    def shear(lam: Array) -> Array:
        lam = np.minimum(lam, 0.1)
        return 0.22 + np.where(lam > 0, 1.57 * lam - 1.8 * lam**2, 1.402 * lam + 0.018 * lam / (lam + 0.107)).clip(
            -0.22
        )

    return _Family(lambda lam: 0.45 - 6 * lam, shape_factor, shear, -0.09)


def _pohlhausen() -> _Family:
    """The quartic profiles have the parameter Λ = δ² Ue' / ν, from -12 to 12. Above that they overshoot Ue."""
    parameter = np.linspace(-12, 12, 2401)
    momentum = 37 / 315 - parameter / 945 - parameter**2 / 9072  # θ / δ
    known, shape, shear = momentum**2 * parameter, (0.3 - parameter / 120) / momentum, (2 + parameter / 6) * momentum

    def of(values: Array) -> Callable[[Array], Array]:
        return lambda lam: np.interp(lam, known, values)

    return _Family(lambda lam: 2 * (of(shear)(lam) - (2 + of(shape)(lam)) * lam), of(shape), of(shear), known[0])


def _integrated(
    slopes: Callable[[float, Array], Any], margin: Any, span: tuple[float, float], first: list[float]
) -> tuple[Callable[[Array], Array], float]:
    """Integrate in ln x until `margin` falls to zero. Return the solution, and the x of that event or NaN."""
    margin.terminal, margin.direction = True, -1
    found = solve_ivp(
        slopes, span, first, "LSODA", dense_output=True, events=margin, rtol=1e-7, atol=1e-10, max_step=_LONGEST_STEP
    )
    return found.sol, float(np.exp(found.t_events[0][0])) if len(found.t_events[0]) else np.nan


def _laminar(flow: _OuterFlow, family: _Family) -> _Layer:
    """Solve for W = θ² Ue / (ν x), which is constant in a wedge flow. Then λ = m W."""

    def slopes(log_x: float, state: Array) -> Array:
        _, m, k = flow.at(log_x)
        return family.growth(m * state) + state * (m - 1 - 2 * k)

    def margin(log_x: float, state: Array) -> float:
        return float(flow.at(log_x)[1] * state[0] - family.separation)

    solution, separation = _integrated(slopes, margin, (flow.log_x[0], flow.log_x[-1]), [0.0])

    def values(log_x: Array) -> tuple[Array, Array, Array]:
        (unit_reynolds, m, _), state = flow.at(log_x), solution(log_x)[0]
        theta, lam = np.sqrt(state * np.exp(log_x) / unit_reynolds), np.maximum(m * state, family.separation)
        return theta, family.shape_factor(lam), 2 * family.shear(lam) / (unit_reynolds * theta)

    return _Layer(values, 0.0, separation)


def _head(flow: _OuterFlow, result: xr.Dataset) -> _Layer:
    """Solve for θ and for H1 = (δ - δ*) / θ, with Head's entrainment and Ludwieg and Tillmann's friction."""
    turbulent = (result["intermittency"].values > 0.5) & (result["Re_theta"].values > _LEAST_TURBULENT)
    if not turbulent[:-1].any():
        raise CaseError(
            "Head's method is for a turbulent layer, and this result has none. Add [transition] to the case, "
            'or choose "thwaites" or "pohlhausen".'
        )
    shapes = np.geomspace(3.5, 1.11, 2000)
    entrained = 3.3 + np.where(shapes <= 1.6, 0.8234 * (shapes - 1.1) ** -1.287, 1.5501 * (shapes - 0.6778) ** -3.064)
    entrained = np.maximum.accumulate(entrained)  # The two fits do not quite meet.

    def closure(log_x: Array | float, state: Array) -> tuple[Array, Array, Array]:
        theta, shape = np.exp(state[0]), np.interp(state[1], entrained, shapes)
        return theta, shape, 0.246 * 10 ** (-0.678 * shape) * (flow.at(log_x)[0] * theta) ** -0.268

    def slopes(log_x: float, state: Array) -> list[Array]:
        (theta, shape, cf), (_, m, k) = closure(log_x, state), flow.at(log_x)
        thickening = np.exp(log_x) / theta * cf / 2 - (shape + 2) * m - k
        entrainment = 0.0306 * max(state[1] - 3, 0.1) ** -0.6169
        return [thickening, np.exp(log_x) / theta * entrainment - state[1] * (thickening + m + k)]

    def margin(log_x: float, state: Array) -> float:
        return float(_HEAD_SEPARATION - closure(log_x, state)[1])

    first = result.isel(x=int(turbulent.argmax()))
    shape = float(first["shape_factor"]) if kind_of(result).known_start else _HEAD_START
    state = [np.log(float(first["momentum_thickness"])), float(np.interp(shape, shapes[::-1], entrained[::-1]))]
    solution, separation = _integrated(slopes, margin, (np.log(float(first["x"])), flow.log_x[-1]), state)
    return _Layer(lambda log_x: closure(log_x, solution(log_x)), float(first["x"]), separation)


def _outer_flow(result: xr.Dataset) -> _OuterFlow:
    geometry, x = prepared_from(result).geometry, result["x"].values
    speed, radius = geometry.edge_velocity, geometry.shape.radius
    assert speed
    first, end = x[0] if geometry.start else _LEAD_IN * x[0], max(geometry.end, x[-1])
    places = np.unique(np.r_[np.geomspace(first, end, _SAMPLES)[:-1], np.linspace(x[0], end, _SAMPLES)])
    places = places[np.diff(np.log(places), append=np.inf) > 1e-7]
    logs = [np.log(each) for each in (places, speed(places), radius(places) if radius else 1 + 0 * places)]
    slopes = (np.gradient(each, logs[0], edge_order=2) for each in logs[1:])
    return _OuterFlow(logs[0], logs[1], next(slopes), next(slopes), float(result["kinematic_viscosity"]))


@quiet_numpy()
def integral_method(result: Result, name: str = "thwaites") -> xr.Dataset:
    """Solve the result's case by an integral method.

    The method uses the case's own edge speed, so it can run past the place where the march separates. Head's method
    starts from the marched θ, where the layer has become turbulent.

    Args:
        result: A result, or the path of its netCDF file.
        name: "thwaites" or "pohlhausen" for a laminar layer, or "head" for a turbulent one.

    Returns:
        A Dataset with `momentum_thickness`, `displacement_thickness`, `shape_factor` and `cf` on x, up to the
        method's own `x_separation`. That is NaN if the layer stays attached.

    Example:
        >>> import bl_march
        >>> case = {"dimensionless": {"reynolds": 1e6}, "body": {"length": 0.2}}
        >>> result = bl_march.solve(case | {"stream": {"edge_velocity": {"expression": "1 - x"}}})
        >>> round(float(bl_march.analysis.integral_method(result, "thwaites").x_separation), 4)
        0.1231
    """
    result = single(result)
    if name not in METHODS:
        raise CaseError(
            f"There is no integral method {name!r}.{suggestion(name, METHODS)} Choose from {', '.join(METHODS)}."
        )
    kind = kind_of(result)
    unsuited = {"has suction or blowing": kind.transpiration, "starts turbulent": kind.known_start and name != "head"}
    unsuited["has a rough wall"] = kind.rough
    refuse_unless_plain(result, f"The method of {METHODS[name]}", unsuited)
    flow, x = _outer_flow(result), result["x"].values
    layer = (
        _head(flow, result) if name == "head" else _laminar(flow, _thwaites() if name == "thwaites" else _pohlhausen())
    )
    end = float(np.fmin(layer.separation, np.exp(flow.log_x[-1])))
    further = np.linspace(x[-1], end, _FURTHER_STATIONS)[1:] if end > x[-1] * _ROUNDING else np.zeros(0)
    x = np.r_[x[(x >= layer.start) & (x * _ROUNDING < end)], further if len(further) else end]
    theta, shape, cf = layer.values(np.log(x))
    found = {"momentum_thickness": theta, "displacement_thickness": shape * theta, "shape_factor": shape, "cf": cf}
    return xr.Dataset(
        {key: ("x", values, describe(key, kind.dimensionless)) for key, values in found.items()}
        | {"x_separation": ((), layer.separation, result["x_separation"].attrs)},
        {"x": ("x", x, result["x"].attrs)},
        {"method": METHODS[name]},
    )
