"""Warnings about the flow: how far the march got, how real its edge speed is, and whether the layer is thin."""

import math
from collections.abc import Iterator

import numpy as np

from bl_march.arrays import Array
from bl_march.case.schema import EDGE_KEYS
from bl_march.physics.bodies.shapes import radius_slope
from bl_march.records.diagnostic import Finding, Severity, warning
from bl_march.records.uncertainty import Deviation, Uncertainty, bias, scatter
from bl_march.simulation.answers import answers
from bl_march.simulation.diagnostics.buoyancy import LEAST_RAYLEIGH
from bl_march.simulation.diagnostics.quantities import first_place, place
from bl_march.simulation.outputs.collect import last_recovery
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL
from bl_march.variables import HEAT, MASS

_TRAILING_EDGE = 0.95  # This is a share of the chord.
HIEMENZ_REYNOLDS = (1e3, 2e5)  # In this range, a laminar layer lies ahead of a turbulent wake.
_HIEMENZ_REACH = 85  # Hiemenz's polynomial fits up to so many degrees.
_REAL_WAKE = Deviation(-0.46, -0.25)  # With Hiemenz's edge speed, a cylinder has so much less friction and heat.
_LEAST_REYNOLDS, _LEAST_PECLET = 99.9, 9.99
_LEADING_EDGE = 1.75  # The leading edge adds this times Re^-½ to a plate's drag (Imai, 1957).
_CONDUCTION = 0.68  # Conduction at the edges adds this to the mean Nu, as in Churchill and Chu's correlation.
_EDGE_CORRECTION = 2.0  # The trailing edge adds this times Re^-⅜ to a plate's drag (Stewartson, Messiter).
_SEPARATED_FRICTION = 0.1  # Separation changes the pressure ahead of it, and so the friction by about this share.
_CURVATURE_GAIN = 0.4  # The friction rises by this share for each radius of thickness.
_THICK, _THICK_EDDIES = 0.2, 2.0  # These are thicknesses in radii.


def _beyond_separation(run: Run) -> Uncertainty:
    """The separated part has next to no friction, but it may transfer heat as well as the attached part does."""
    more = run.layer.problem.length / (run.layer.separation or 1) - 1
    rates = {name: more * value for name, value in run.once(answers).items() if name in (HEAT.rate, MASS.rate)}
    size = Deviation(h=BEYOND_THE_MODEL.h, friction=_SEPARATED_FRICTION)
    return bias("the layer separates", Deviation(answers=rates), size, size.opposite())


def extent_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    layer, geometry, turbulence = run.layer, run.prepared.geometry, run.layer.problem.turbulence
    if turbulence and turbulence.trip:
        fully = turbulence.intermittency(np.array([turbulence.trip * (1 + 1e-9)]))[0] > 0.999
        cause = (
            "Laminar separation tripped the layer: it is fully"
            if fully
            else "The layer comes so near to laminar separation that it is tripped: it is partly"
        )
        yield warning(
            "tripped_by_separation",
            cause + " turbulent from x = {x}. The separation bubble itself is not modelled, "
            "and results change quickly with the inputs here.",
            x=place(run, turbulence.trip),
        )
    # A cylinder or a sphere always separates, and an inviscid trailing edge always brings the flow to rest.
    expected = "separation_angle" in values or np.ravel(values.get("x_chord", 0))[-1] > _TRAILING_EDGE
    if layer.separation and not expected:
        blown = layer.fields["v"][-1, 0] > 0 and layer.stations["pressure"][-1] >= -1e-9
        event = "Blowing lifts the layer off the wall" if blown else "The layer separates"
        event = "The flow reverses" if layer.problem.duct else event
        yield warning(
            "separation",
            event + " at x = {x}; totals and means cover the attached part only, "
            "so they can jump when a change of input brings this about.",
            1 - (geometry.start + layer.separation) / geometry.shape.length,
            x=place(run, layer.separation),
        ).widening(_beyond_separation(run))
    elif not layer.separation and geometry.end < geometry.shape.length * (
        1 - (0.01 if layer.problem.gravity else 1e-3)
    ):
        yield warning(
            "surface_ends_early",
            "The edge speed or the radius vanishes at x = {x}; totals and means end there.",
            1 - geometry.end / geometry.shape.length,
            x=place(run, layer.problem.length),
        )
    if missed := [x - geometry.start for x in run.prepared.case.output.stations if x > run.x[-1]]:
        yield warning(
            "stations_not_reached",
            "{count} of output.stations, from x = {x} on, lie beyond the end of the march.",
            count=len(missed),
            x=place(run, missed[0]),
        )
    if "adiabatic" in layer.wall and (lost := np.isnan(layer.wall["adiabatic"]) & layer.judged).any():
        carried = last_recovery(np.asarray(values["recovery_factor"]), layer.judged)
        yield warning(
            "adiabatic_wall_separates",
            "From x = {x} an insulated wall's layer would separate, so T_adiabatic is undefined and "
            "h is an estimate, on a recovery factor of {recovery:.3g}. q_wall and heat_rate hold.",
            Severity.SLIGHT,
            x=first_place(run, lost),
            recovery=carried,
        )


def outer_flow_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    case = run.prepared.case
    body, angle = case.body, float(values.get("separation_angle", np.nan))
    if body.coordinates and not body.file and run.layer.separation and np.isnan(values["profile_drag"]):
        yield warning(
            "no_profile_drag",
            "The outer flow is inviscid, and knows nothing of this separation, so there is no profile drag. "
            'body.side = "both" lets the layer act on it.',
        )
    if body.shape not in ("cylinder", "sphere") or case.stream.given(*EDGE_KEYS) or not run.prepared.geometry.velocity:
        return
    if body.outer_flow != "hiemenz":
        yield bias("the outer flow is not the real one", _REAL_WAKE)
    if body.outer_flow == "hiemenz":
        if not HIEMENZ_REYNOLDS[0] <= values["Re_L"] <= HIEMENZ_REYNOLDS[1]:
            yield warning(
                "hiemenz_reynolds",
                "Hiemenz's edge speed suits Re from 1e3 to 2e5, and this is {reynolds:.3g}.",
                reynolds=float(values["Re_L"]),
            )
        if angle > _HIEMENZ_REACH:
            yield warning(
                "hiemenz_angle",
                "The layer stays attached to {angle:.0f}°, but Hiemenz's edge speed holds only to about {reach}°.",
                angle=angle,
                reach=_HIEMENZ_REACH,
            )
    elif body.outer_flow is None and body.shape == "cylinder":
        yield warning(
            "potential_flow",
            "The outer flow is potential flow. A real laminar layer separates near 80°, not 104°, and this "
            'friction drag is 85 % high. Set body.outer_flow = "hiemenz", or "potential".',
            0.85,
            {"body.outer_flow": "hiemenz"},
        )
    elif body.outer_flow is None:
        yield warning(
            "potential_flow",
            "The edge speed is that of potential flow; a real laminar layer separates some 20° sooner. Give a measured "
            'stream.pressure_coefficient, or set body.outer_flow = "potential".',
            0.3,
        )


def _thickness_in_radii(run: Run) -> Array:
    layer, radius = run.layer, run.layer.problem.radius
    assert radius
    return np.asarray(np.maximum(layer.wall["delta_99"], layer.wall.get("delta_thermal", 0)) / radius(layer.x))


def gain_by_curvature(run: Run) -> float:
    """Estimate what transverse curvature would add to the friction of a body of revolution."""
    return _CURVATURE_GAIN * float(np.minimum(_thickness_in_radii(run), 1) @ run.areas)


def _of_the_edges(run: Run, values: Quantities, reynolds: float) -> Uncertainty:
    """Return what the ends of a surface and the displacement of the stream add. These terms are of order δ*/L.

    Imai found that for the leading edge of a plate. A plate that is wetted on both sides has a trailing edge too, which
    adds more. By Lévêque's solution, h follows the cube root of the friction.
    """
    body, cause = run.prepared.case.body, "the layer is not thin at the ends of the surface"
    friction = _LEADING_EDGE / math.sqrt(reynolds)
    if body.shape != "plate" or run.prepared.case.stream.given(*EDGE_KEYS):
        return scatter(cause, Deviation(friction, friction / 3))
    if body.sides == 2 or reynolds < _LEAST_REYNOLDS:
        friction = _EDGE_CORRECTION / reynolds ** (3 / 8)
    nusselt = float(values.get("Nu_mean", math.nan))
    return bias(cause, Deviation(friction, friction / 3 + (_CONDUCTION / nusselt if nusselt > 0 else 0)))


def thin_layer_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    layer, radius = run.layer, run.layer.problem.radius
    if layer.problem.duct:
        return
    # In still fluid the Rayleigh number is judged instead.
    reynolds = np.max(values.get("Re_x", np.inf))
    if "Ra_L" in values and values["Ra_L"] > LEAST_RAYLEIGH and not layer.separation:
        reynolds = np.inf
    if reynolds < np.inf:
        yield _of_the_edges(run, values, float(reynolds))
    if radius and not layer.problem.curvature:
        gain = gain_by_curvature(run)
        yield bias("the curvature across the flow is left out", Deviation(gain, gain))
    if reynolds < _LEAST_REYNOLDS:
        yield warning(
            "low_reynolds",
            "Re_x is only {reynolds:.3g}: the layer is not thin, so the boundary-layer equations are a rough guide.",
            _EDGE_CORRECTION / reynolds ** (3 / 8),
            reynolds=reynolds,
        )
    elif layer.problem.heat and reynolds * run.properties.prandtl < _LEAST_PECLET:
        yield warning(
            "low_peclet",
            "The Péclet number Re_x Pr is only {peclet:.3g}: conduction along the stream, which is left out, matters.",
            peclet=reynolds * run.properties.prandtl,
        )
    if radius:
        # Round the back of a sphere in still fluid the layer leaves as a plume, and carries little heat.
        closing = 0.75 * layer.x[-1] if run.prepared.case.body.shape == "sphere" and not layer.separation else np.inf
        thickness = _thickness_in_radii(run)
        if layer.problem.curvature:
            if (thickness * layer.stations["intermittency"])[-1] > _THICK_EDDIES:
                yield warning(
                    "turbulent_layer_thicker_than_body",
                    "The turbulent layer is thicker than the body, and the turbulence models are for flatter walls.",
                )
        elif (thick := (thickness > _THICK) & (layer.x > 0.5 * layer.x[-1]) & (layer.x < closing)).any():
            can_have_it = run.prepared.case.body.shape == "revolution"
            yield warning(
                "transverse_curvature_left_out",
                "At x = {x} the layer is over a fifth of the radius thick; transverse curvature is "
                "left out (δ/r reaches {ratio:.2g})." + " Set model.transverse_curvature = true." * can_have_it,
                _CURVATURE_GAIN * float(thickness[thick].max()),
                {"model.transverse_curvature": True} if can_have_it else {},
                x=first_place(run, thick),
                ratio=thickness[thick].max(),
            )
        if (steep := (np.abs(radius_slope(radius, layer.x)) > 1.1) & (layer.x > 1e-3 * layer.x[-1])).any():
            yield warning(
                "radius_too_steep",
                "At x = {x} body.radius changes faster than x, which is distance along the surface. Check it.",
                x=first_place(run, steep),
            )
