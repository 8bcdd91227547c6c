"""Setting a case up as a problem for the solver."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bl_march import limits
from bl_march.arrays import Array, Curve, PowerLaw
from bl_march.case import schema
from bl_march.case.distributions import Constant
from bl_march.case.kind import CaseKind, case_kind
from bl_march.case.model import Case
from bl_march.case.rules import ONSET_KEYS
from bl_march.case.wall_rules import moves, wall_key, walls
from bl_march.correlations import CRITICAL_REYNOLDS
from bl_march.errors import CaseError
from bl_march.features import models_of
from bl_march.physics.transition import QUIET_N, Transition, mack
from bl_march.physics.turbulence.heat import KAYS, KAYS_CRAWFORD
from bl_march.physics.turbulence.interface import FreeStream
from bl_march.physics.turbulence.models import MODELS
from bl_march.physics.turbulence.sst import stream_turbulence
from bl_march.simulation.setup.airfoil import distance_to
from bl_march.simulation.setup.body_side import BodySide
from bl_march.simulation.setup.buoyancy import (
    check_density,
    check_drawn_with_gravity,
    eased_at_the_nose,
    gravity_of,
    start_in_still_fluid,
    turned_to_its_flow,
    with_dry_start,
)
from bl_march.simulation.setup.chimney import first_speed
from bl_march.simulation.setup.curvature import across_the_flow
from bl_march.simulation.setup.duct import duct_of
from bl_march.simulation.setup.fluid import CaseFluid, fluid_of
from bl_march.simulation.setup.geometry import Geometry, geometry_of
from bl_march.simulation.setup.wall import roughness_of, spread_load, wall_of
from bl_march.solver.problem import Heat, Numerics, Problem, Turbulence
from bl_march.solver.scales import buoyant_speed
from bl_march.solver.shifted_problem import counted_from

_LONG_DUCT = 100  # A pipeline's layer stops growing, so its Re on the length may be this many times the usual limit.
CRITICAL_DUCT_REYNOLDS = 2300.0
_CRITICAL_SHEET_REYNOLDS = 5e6  # A moving sheet's layer is stable up to this Re (Tsou, Sparrow and Kurtz, 1966).
STABLE_ROD = 1060.0  # Under this Re on the radius, a rod's layer is stable at any x (Tutty, Price and Parsons, 2002).
_FORMULAS = {schema.KAYS_CRAWFORD: KAYS_CRAWFORD, schema.KAYS: KAYS}
_FIRST = BodySide()
_LEAST_DISPLACED_N = 1.0  # Under this N the onset jumps from station to station, and the outer flow cannot converge.
# These default tolerances are reached in a fraction of a second. Kinks and turbulence slow the convergence.
COARSE_TOLERANCE, MEDIUM_TOLERANCE, _DUCT_TOLERANCE, _FINE_TOLERANCE = 1e-3, 1e-4, 1e-5, 1e-6
TIGHTEST_TOLERANCE = 1e-9  # Below this, the height of the grid and rounding set the error.


@dataclass(frozen=True)
class PreparedCase:
    case: Case
    geometry: Geometry
    fluid: CaseFluid
    problem: Problem  # Its x counts from `geometry.start`.
    face: BodySide

    @property
    def wall_key(self) -> str:
        """Return the dotted key that does most to heat the case."""
        keys = [f"{table}.{wall_key(self.case, table)}" for table in walls(self.case)]
        return min(keys, key=lambda key: key.endswith("adiabatic"))

    @cached_property
    def tolerance(self) -> float:
        case = self.case
        if case.numerics.tolerance:
            return case.numerics.tolerance
        if case.transition or case.start or case.numerics.frame == "physical":
            own = COARSE_TOLERANCE
        elif not self.geometry.smooth or self.fluid.method == "variable":
            own = MEDIUM_TOLERANCE
        else:
            own = _DUCT_TOLERANCE if self.problem.duct else _FINE_TOLERANCE
        return max([own, *(feature.default_tolerance(self) for feature in self.problem.features)])

    @property
    def dry_start(self) -> float:
        """Return the x up to which a wet wall is taken as dry, although the case does not say so."""
        return start if (start := self.problem.wet_from) > self.case.wall.unheated_length else 0.0

    @property
    def numerics(self) -> Numerics:
        given = self.case.numerics
        grid = (given.nx, given.ny) if given.nx and given.ny else None
        # On a fixed grid the tolerance only ends iterations, whose error must not hide the grid's.
        tolerance = min(self.tolerance, 1e-5) if grid else max(self.tolerance, TIGHTEST_TOLERANCE)
        return Numerics(tolerance, grid, given.frame == "physical", given.damping)

    @property
    def rod_reynolds(self) -> float:
        """Return a rod's Re on its radius. It is infinite for any other body."""
        if self.case.body.shape != "rod":
            return np.inf
        return self.geometry.speed * (self.case.body.diameter or 1) / (2 * self.fluid.stream.kinematic_viscosity)

    @property
    def usual_critical_reynolds(self) -> float:
        if self.problem.wall_velocity and self.geometry.speed > self.geometry.velocity:
            return _CRITICAL_SHEET_REYNOLDS
        return CRITICAL_DUCT_REYNOLDS if self.problem.duct else CRITICAL_REYNOLDS

    @property
    def critical_reynolds(self) -> float:
        return np.inf if self.rod_reynolds < STABLE_ROD else self.usual_critical_reynolds

    @property
    def highest_reynolds(self) -> float:
        """Estimate the highest Re from the inputs. It is based on the diameter in a duct, and else on x."""
        geometry, fluid, duct = self.geometry, self.problem.fluid, self.problem.duct
        if duct:
            return duct.mass_flux * duct.hydraulic_diameter / self.fluid.stream.viscosity
        forced = geometry.edge_velocity if geometry.start else self.problem.forced_speed
        speed = forced(geometry.probe) if forced else 0
        return float((speed * geometry.probe).max() / fluid.kinematic_viscosity)

    @cached_property
    def kind(self) -> CaseKind:
        return case_kind(self.case)

    @property
    def n_factor(self) -> float:
        given, intensity = self.case.transition, self.case.stream.turbulence_intensity
        least = _LEAST_DISPLACED_N * self.case.model.interaction
        return (given and given.n_factor) or (max(mack(intensity), least) if intensity else QUIET_N)

    @property
    def transition(self) -> Transition | None:
        """Return how to place the onset.

        It is None if the layer is laminar, or if its model or its start decides that.
        """
        given, intensity = self.case.transition, self.case.stream.turbulence_intensity
        if (
            not (given and (given.criterion or given.given(*ONSET_KEYS)))
            or given.criterion == "gamma"
            or self.face.integrals
        ):
            return None
        if given.rayleigh:
            latest = given.reynolds if self.problem.forced_speed else None
            return Transition(reynolds=latest, criterion="rayleigh", rayleigh=given.rayleigh, abrupt=True)
        if self.problem.forced_speed is None:
            return Transition(max((given.x or 0) - self.geometry.start, 0))
        x = given.x if given.x_chord is None else distance_to(self.geometry.shape, given.x_chord)
        decay = self._decayed if intensity and self.case.stream.viscosity_ratio else None
        fast = self.case.model.dissipation or self.case.stream.given("mach", "edge_mach")
        sound = self.fluid.sound_speed if fast and self.fluid.is_gas else None
        return Transition(
            x, given.reynolds, given.criterion, intensity or 0.0, given.abrupt, self.n_factor, decay, sound_speed=sound
        )

    def _decayed(self, x: Array, speed: Array) -> Array:
        assert self.problem.turbulence
        stream = self.problem.turbulence.stream
        time = stream.age(np.r_[0, x], np.r_[speed[0], speed])[1:]
        return np.asarray(np.sqrt(stream_turbulence(stream, time)[0] / 1.5) / speed)


def _heated(problem: Problem, case: Case, geometry: Geometry, fluid: CaseFluid) -> Problem:
    low, high = limits.PRANDTL_RANGE
    if not low * 0.999 <= fluid.stream.prandtl <= high * 1.001:
        raise CaseError(
            f"fluid: its Prandtl number, {fluid.stream.prandtl:.3g}, is outside {low:g} to {high:g}. Check the units."
        )
    prepared = {table: wall_of(case, geometry, fluid.temperature, table) for table in walls(case)}
    gravity, film = gravity_of(case, geometry, fluid), fluid.temperature
    for table in (table for table, wall in prepared.items() if wall.fixed_temperature and fluid.phase):
        x, excess = geometry.probe, prepared[table].given(geometry.probe)
        fluid.guard(f"{table}.temperature", fluid.temperature + excess.min(), fluid.temperature + excess.max())
        if gravity:
            check_density(fluid, excess.min(), excess.max(), still=not geometry.velocity)
        film += float(np.trapezoid(excess, x) / (x[-1] - x[0])) / (2 * len(prepared))
    heat = Heat(
        stream_temperature=fluid.temperature,
        wall=prepared["wall"],
        far_wall=prepared.get("far_wall"),
        dissipation=case_kind(case).dissipation,
        table=fluid.table() if fluid.method == "variable" else None,
        film=fluid.at if fluid.method == "film" else None,
    )
    return replace(problem, heat=heat, gravity=gravity, fluid=fluid.at(film) if heat.film else fluid.stream)


def _turbulence(case: Case, geometry: Geometry, fluid: CaseFluid) -> Turbulence:
    """Return the model and its free stream. The solver finds where it sets in."""
    stream = FreeStream(
        geometry.velocity or geometry.speed,
        fluid.stream.kinematic_viscosity,
        case.stream.turbulence_intensity,
        case.stream.viscosity_ratio,
    )
    finds_onset = bool(case.transition and case.transition.criterion == "gamma")
    model, prandtl = MODELS["gamma" if finds_onset else case.model.turbulence], case.model.turbulent_prandtl
    prandtl = _FORMULAS[prandtl] if isinstance(prandtl, str) else prandtl
    return Turbulence(model, stream, 0.0, np.ones_like, finds_onset=finds_onset, prandtl=prandtl)


def _wall_velocity(case: Case) -> Curve | None:
    velocity = case.wall.velocity if moves(case.wall) else None
    return PowerLaw(velocity.value) if isinstance(velocity, Constant) else velocity


def _check_reynolds(speed: Curve, geometry: Geometry, fluid: CaseFluid, is_duct: bool) -> None:
    reynolds = (speed(geometry.probe) * geometry.probe).max() / fluid.stream.kinematic_viscosity
    low, high = limits.REYNOLDS_RANGE
    high *= _LONG_DUCT if is_duct else 1
    if not low * 0.999 <= reynolds <= high * 1.001:
        raise CaseError(
            f"stream.velocity, body.length and fluid.viscosity: they give a Reynolds number of {reynolds:.3g}, "
            f"outside {low:g} to {high:g}. Check their units."
        )


def prepare(case: Case, face: BodySide = _FIRST) -> PreparedCase:
    fluid = fluid_of(case)
    geometry = geometry_of(case, fluid, face)
    problem = Problem(
        length=geometry.end,
        fluid=fluid.stream,
        stream_speed=geometry.velocity,
        edge_velocity=geometry.edge_velocity,
        radius=geometry.shape.radius,
        alignment=geometry.shape.alignment,
        curvature=across_the_flow(case, geometry),
        wall_velocity=_wall_velocity(case),
        normal_velocity=case.wall.normal_velocity,
        turbulence=_turbulence(case, geometry, fluid) if case.transition or case.start else None,
        fluctuation=case.model.stream_turbulence * (case.stream.turbulence_intensity or 0) * geometry.velocity,
        roughness=roughness_of(case, "wall"),
        far_roughness=roughness_of(case, "far_wall"),
        duct=duct_of(case, fluid.stream.density * geometry.velocity),
        width=case.body.width,
        breaks=geometry.breaks,
        knots=geometry.knots,
        details=geometry.details,
        stations=geometry.stations,
        features=models_of(case),
    )
    if wall_key(case):
        problem = _heated(problem, case, geometry, fluid)
    for feature in problem.features:
        problem = feature.prepare(PreparedCase(case, geometry, fluid, problem, face))
    if problem.duct and problem.duct.chimney:
        speed = first_speed(case, geometry, fluid, problem)
        geometry = replace(geometry, velocity=speed, edge_velocity=PowerLaw(speed))
        problem = replace(
            problem,
            stream_speed=speed,
            edge_velocity=geometry.edge_velocity,
            duct=duct_of(case, fluid.stream.density * speed),
            turbulence=problem.turbulence and _turbulence(case, geometry, fluid),
        )
    elif problem.forced_speed:
        _check_reynolds(problem.forced_speed, geometry, fluid, bool(problem.duct))
        if problem.gravity and not geometry.velocity:
            check_drawn_with_gravity(case, geometry, fluid, problem)
    elif problem.heat:
        problem = turned_to_its_flow(case, geometry, fluid, problem)
        geometry = replace(geometry, start=start_in_still_fluid(case, geometry, fluid, problem))
        if problem.turbulence:  # The model's scalars need some speed, from which they take their small outer values.
            speed = float(buoyant_speed(problem)(np.array([problem.length]))[0])
            problem = replace(problem, turbulence=_turbulence(case, replace(geometry, velocity=speed), fluid))
        geometry, problem = with_dry_start(geometry, problem)
    if geometry.stations and geometry.stations[0] <= geometry.start * (1 + 1e-9):
        raise CaseError(
            f"output.stations: {geometry.stations[0]:g} is not behind {geometry.start:g}, where the layer starts. "
            "Remove it."
        )
    problem = counted_from(problem, geometry.start)
    if case.start:
        from bl_march.solver.known_start import Start, known_layer  # SciPy is slow to import.

        given, lasting = case.start, spread_load(case, geometry, fluid.temperature) if problem.heat else None
        integrals = given.momentum_thickness, given.shape_factor, given.cf, given.enthalpy_thickness
        start = Start(*integrals, lasting and (lambda x: lasting(geometry.start + x)))
        problem = replace(problem, known_layer=known_layer(start, problem))
    if problem.heat and problem.heat.film and face.film:
        problem = replace(problem, heat=replace(problem.heat, film=None), fluid=fluid.at(face.film))
    return PreparedCase(case, geometry, fluid, eased_at_the_nose(problem), face)
