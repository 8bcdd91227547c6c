"""The terms of the momentum and energy equations across the layer, from the stored fields."""

from functools import cached_property

import numba
import numpy as np
import xarray as xr
from numpy.polynomial import Polynomial
from scipy.interpolate import make_interp_spline

from bl_march.analysis.common import curvature_across, described, edge_pressure, local_properties
from bl_march.analysis.derivatives import Stencil
from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.physics.turbulence.heat import eddy_conductivity, sublayer_eddy, with_sublayer
from bl_march.results.netcdf import Result, single
from bl_march.results.sampling import profile
from bl_march.results.stored_case import kind_of
from bl_march.results.wall_curves import prepared_from
from bl_march.variables import MASS

NEGLECTED = "streamwise_diffusion"
_LONG_NAMES = {
    "convection_x": "convection along the wall",
    "convection_y": "convection across the layer",
    "pressure": "pressure gradient",
    "viscous": "viscous stress",
    "conduction": "conduction",
    "turbulent": "turbulent mixing",
    "buoyancy": "buoyancy",
    "dissipation": "viscous dissipation",
    "pressure_work": "pressure work",
    "residual": "sum of the terms",
    NEGLECTED: "diffusion along x, left out",
}
_USUAL_PLACE = 0.75  # By default the terms are taken at this share of the length, away from any separation at the end.


@numba.njit
def _turbulent_conductivity(eddy: Array, molecular: Array, y_plus: Array, viscosity: Array, prandtl: float) -> Array:
    """Return μt / Prt as the march has it, from μt and k / cp."""
    found = np.zeros(len(eddy))
    for j in range(len(eddy)):
        mixing = with_sublayer(eddy[j], viscosity[j] * sublayer_eddy(y_plus[j]), viscosity[j] / molecular[j])
        found[j] = eddy_conductivity(mixing, molecular[j], prandtl)
    return found


class _Station:
    """The fields at one place, and the operations that make the terms from them."""

    def __init__(self, result: xr.Dataset, place: float, name: str) -> None:
        self.result, self.kind, self.prepared, self.x = (
            result,
            kind_of(result),
            prepared_from(result),
            np.array([place]),
        )
        self.stencil = Stencil(result, place, result[name].values)
        self.y, self.u, self.v = (self.at(each) for each in "yuv")
        self.temperature = self.at("T") if self.kind.heated else 0 * self.y
        pressure = self.stencil.value(edge_pressure(result, self.prepared))
        self.density, self.viscosity, self.conductivity, self.specific_heat = local_properties(
            result, self.prepared, self.temperature, pressure
        )
        self.eddy = np.nan_to_num(self.at("eddy_viscosity")) if "eddy_viscosity" in result else 0 * self.y
        self.curvature = curvature_across(self.prepared, self.x)[0]

    def at(self, name: str) -> Array:
        return self.stencil.value(self.result[name].values)

    def by_y(self, values: Array) -> Array:
        """Round a rod the profiles are nearly straight in the logarithm of the radius, so the spline is in that."""
        convex = max(self.curvature, 0)
        height = np.log1p(convex * self.y) / convex if convex else self.y
        return np.asarray(make_interp_spline(height, values, 5)(height, 1) / (1 + convex * self.y))

    def by_x(self, name: str) -> Array:
        """The nodes lie on lines that leave the wall, so their slope is taken off."""
        along_the_line = self.stencil.slope(self.result[name].values)
        return along_the_line - self.stencil.slope(self.result["y"].values) * self.by_y(self.at(name))

    def by_x_twice(self, name: str) -> Array:
        values, y = self.result[name].values, self.result["y"].values
        rising, across = self.stencil.slope(y), self.by_y(self.at(name))
        return (
            self.stencil.second_derivative(values)
            - 2 * rising * self.by_y(self.by_x(name))
            - rising**2 * self.by_y(across)
            - self.stencil.second_derivative(y) * across
        )

    def diffusion(self, coefficient: Array, name: str) -> Array:
        """Return (1/r) ∂/∂y (r Γ ∂φ/∂y).

        A second derivative is noisy at the two ends of a spline, so there it is extrapolated from the next nodes.
        """
        ring = 1 + self.curvature * self.y
        found = self.by_y(ring * coefficient * self.by_y(self.at(name))) / ring
        for end, inner in ((0, slice(2, 7)), (1, slice(2, 7)), (-1, slice(-7, -2)), (-2, slice(-7, -2))):
            found[end] = Polynomial.fit(self.y[inner], found[inner], 3)(self.y[end])
        return np.asarray(found)

    def convection(self, name: str) -> dict[str, Array]:
        return {"convection_x": -self.u * self.by_x(name), "convection_y": -self.v * self.by_y(self.at(name))}

    @cached_property
    def pressure_gradient(self) -> float:
        if self.kind.duct:
            return -float(self.stencil.slope(self.result["pressure_drop"].values))
        if "u_edge" not in self.result:
            return 0.0
        return -float(self.density[-1] * self.at("u_edge") * self.stencil.slope(self.result["u_edge"].values))

    @cached_property
    def expansion(self) -> Array:
        fluid = self.prepared.fluid
        if not fluid.phase:
            return fluid.stream.expansion + 0 * self.y
        return fluid.phase.expansion(self.temperature if self.kind.variable else float(self.result["T_properties"]))

    def buoyancy(self) -> Array:
        problem, fluid = self.prepared.problem, self.prepared.fluid
        assert problem.gravity
        outside = fluid.stream.density if self.kind.duct else self.density[-1]
        lighter_by = (
            outside / self.density - 1
            if self.kind.variable
            else self.expansion * (self.temperature - fluid.temperature)
        )
        if problem.species:
            lighter_by = lighter_by + problem.species.buoyancy * (self.at(MASS.field) - problem.species.stream)
        return np.asarray(problem.gravity(self.x - self.prepared.geometry.start) * lighter_by)


def _momentum(at: _Station) -> dict[str, Array]:
    terms = at.convection("u") | {
        "pressure": -at.pressure_gradient / at.density,
        "viscous": at.diffusion(at.viscosity, "u") / at.density,
    }
    if at.eddy.any():
        terms["turbulent"] = at.diffusion(at.eddy, "u") / at.density
    if at.prepared.problem.gravity:
        terms["buoyancy"] = at.buoyancy()
    return terms | {NEGLECTED: at.viscosity / at.density * at.by_x_twice("u")}


def _energy(at: _Station) -> dict[str, Array]:
    capacity, turbulence = at.density * at.specific_heat, at.prepared.problem.turbulence
    terms = at.convection("T") | {"conduction": at.diffusion(at.conductivity, "T") / capacity}
    if at.eddy.any() and turbulence:
        height = np.minimum(at.y, at.y[-1] - at.y) if at.kind.two_walls else at.y
        y_plus = np.where(
            (height < at.at("delta_99") / 2) & (at.at("intermittency") > 0.5), height / at.at("viscous_length"), 0
        )
        mixing = _turbulent_conductivity(
            at.eddy,
            at.conductivity / at.specific_heat,
            y_plus,
            at.viscosity,
            turbulence.prandtl,
        )
        terms["turbulent"] = at.diffusion(mixing * at.specific_heat, "T") / capacity
    if at.kind.dissipation:
        terms["dissipation"] = (at.viscosity + at.eddy) * at.by_y(at.u) ** 2 / capacity
        temperature = (
            at.temperature if at.kind.variable else float(at.result.get("T_properties", at.result["T_stream"]))
        )
        terms["pressure_work"] = at.expansion * temperature * at.u * at.pressure_gradient / capacity
    return terms | {NEGLECTED: at.conductivity / capacity * at.by_x_twice("T")}


@quiet_numpy()
def budget(result: Result, equation: str = "momentum", at: float | str | None = None) -> xr.Dataset:
    """Return each term of an equation across the layer.

    All terms stand on one side of the equation, so that they add up to zero. `residual` is their sum, and shows the
    error of differentiating the stored fields. `streamwise_diffusion` is the term that the boundary-layer equations
    leave out, and is not in that sum.

    Args:
        result: A result, or the path of its netCDF file.
        equation: "momentum", whose terms are in m/s², or "energy", whose terms are in K/s.
        at: The place, in metres or with a unit. The default is three quarters of the length.

    Returns:
        A Dataset on eta, with the coordinate y. It has `convection_x` and `convection_y`; `pressure` and `viscous`, or
        `conduction`; and `turbulent`, `buoyancy`, `dissipation` and `pressure_work` where they act.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4}})
        >>> terms = bl_march.analysis.budget(result, "momentum", at=0.5)
        >>> bool(abs(terms.residual).max() < 1e-3 * abs(terms.viscous).max())
        True
    """
    result = single(result)
    if equation not in ("momentum", "energy"):
        raise CaseError(f'There is no equation {equation!r}. Choose "momentum" or "energy".')
    if equation == "energy" and not kind_of(result).heated:
        raise CaseError("This case is flow-only, so it has no energy equation. Give the wall a temperature.")
    if np.isnan(result["density"]) and (kind_of(result).duct or "eddy_viscosity" in result):
        raise CaseError("The terms of this case need the fluid's density. Add fluid.density.")
    x = result["x"].values
    place = float(x[0] + _USUAL_PLACE * np.ptp(x) if at is None else profile(result, at)["x"])
    name, terms_of, units = ("u", _momentum, "m s-2") if equation == "momentum" else ("T", _energy, "K s-1")
    station = _Station(result, place, name)
    terms = terms_of(station)
    terms["residual"] = np.sum([values for term, values in terms.items() if term != NEGLECTED], axis=0)
    return xr.Dataset(
        {
            term: ("eta", terms[term], described(result, units, words))
            for term, words in _LONG_NAMES.items()
            if term in terms
        },
        {
            "eta": result["eta"].variable,
            "y": ("eta", station.y, result["y"].attrs),
            "x": ((), place, result["x"].attrs),
        },
        {"equation": equation},
    )
