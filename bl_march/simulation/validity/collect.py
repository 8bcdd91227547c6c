"""Warnings: every reason that the program knows of to distrust a result."""

import math
from collections.abc import Iterator

import numpy as np

from bl_march.arrays import Array
from bl_march.case.distributions import Table
from bl_march.case.loading import distributions
from bl_march.case.noise import slope_scatter
from bl_march.physics.bodies.shapes import radius_slope
from bl_march.simulation.quantities import Quantities
from bl_march.simulation.solve import Run

CRITICAL_REYNOLDS = 5e5
RELAMINARISING_ACCELERATION = 3e-6
STRONG_CLAUSER_GRADIENT = 5.0
LEAST_TURBULENT_RE_THETA = 320.0
MACH_LIMIT = 0.3
NOISY_SLOPE = 0.02


def _place(run: Run, x: float) -> str:
    return f"x = {x:.5g}{'' if run.setup.case.dimensionless else ' m'}"


def _first(run: Run, where: Array) -> str:
    return _place(run, run.layer.x[where.argmax()])


def _accuracy(run: Run, values: Quantities) -> Iterator[str]:
    layer, tolerance = run.layer, run.setup.tolerance
    if run.setup.case.numerics.nx:
        yield "A fixed grid (nx, ny) gives no error estimate; leave both out to have one."
    elif layer.error > tolerance:
        yield (
            f"The tolerance of {tolerance:g} was not met: the wall values reached an estimated error of "
            f"{layer.error:.1e} on {layer.grid[0]} × {layer.grid[1]} intervals. See cf_error and Nu_error along x."
        )
    else:
        for name, cause in (("cf", "the wall shear is"), ("Nu", "the heat flux or the temperature difference is")):
            error = np.where(layer.judged, values.get(f"{name}_error", 0), 0)
            if (error > tolerance).any():
                worst = np.nanargmax(error)
                yield (
                    f"Near {_place(run, layer.x[worst])} {cause} close to zero, and the relative error of "
                    f"{name} reaches {error[worst]:.1e}, above the tolerance of {tolerance:g}."
                )


def _extent(run: Run) -> Iterator[str]:
    layer, surface, problem = run.layer, run.setup.surface, run.layer.plan.problem
    if problem.turbulence and problem.turbulence.trip:
        yield (
            f"Laminar separation tripped the layer: it is fully turbulent from {_place(run, problem.turbulence.trip)}. "
            "The separation bubble itself is not modelled."
        )
    if layer.separation:
        blown = layer.v[-1, 0] > 0 and layer.pressure_gradient[-1] >= -1e-9
        event = "Blowing lifts the layer off the wall" if blown else "The layer separates"
        yield f"{event} at {_place(run, layer.separation)}; totals and means cover the attached part only."
    elif surface.end < surface.shape.length * (1 - 1e-3):
        yield f"The edge speed or the radius vanishes at {_place(run, surface.end)}; totals and means end there."
    if missed := [x for x in run.setup.case.output.stations if x > layer.x[-1]]:
        yield f"{len(missed)} of output.stations, from {_place(run, missed[0])} on, lie beyond the end of the march."


def _thin_layer(run: Run, values: Quantities) -> Iterator[str]:
    layer, radius = run.layer, run.setup.surface.shape.radius
    reynolds = np.max(values["Re_x"])
    if reynolds < 99.9:
        yield f"Re_x is only {reynolds:.3g}: the layer is not thin, so the boundary-layer equations are a rough guide."
    elif run.setup.wall_key and reynolds * run.properties.prandtl < 9.99:
        yield (
            f"The Péclet number Re_x Pr is only {reynolds * run.properties.prandtl:.3g}: conduction along the "
            "stream, which is left out, matters."
        )
    if radius and run.setup.case.body.radius:
        thickness = np.maximum(layer.delta_99, layer.delta_thermal) / radius(layer.x)
        if (thick := (thickness > 0.2) & (layer.x > 0.5 * layer.x[-1])).any():
            yield (
                f"At {_first(run, thick)} the layer is over a fifth of the radius thick; transverse curvature is "
                "left out."
            )
        if (steep := (np.abs(radius_slope(radius, layer.x)) > 1.1) & (layer.x > 1e-3 * layer.x[-1])).any():
            yield (
                f"At {_first(run, steep)} body.radius changes faster than x, which is distance along the surface. "
                "Check it."
            )


def _regime(run: Run, values: Quantities) -> Iterator[str]:
    layer, re_x = run.layer, np.asarray(values["Re_x"])
    if not run.setup.case.transition and re_x.max() > CRITICAL_REYNOLDS * (1 + 1e-9):
        after = int((re_x > CRITICAL_REYNOLDS).argmax())
        x, passed = np.r_[0, layer.x][after : after + 2], np.r_[0, re_x][after : after + 2]
        yield (
            f"Re_x passes 5e5 at {_place(run, np.interp(CRITICAL_REYNOLDS, passed, x))}: "
            "a real layer is likely to turn "
            "turbulent there, but this case stays laminar. Add [transition] with reynolds = 5e5."
        )
    turbulent = layer.intermittency > 0.5
    if not turbulent.any():
        return
    acceleration = layer.pressure_gradient / re_x
    if (fast := turbulent & (acceleration > RELAMINARISING_ACCELERATION)).any():
        yield (
            f"From {_first(run, fast)} the acceleration K = ν Ue'/Ue² exceeds 3e-6: a real layer relaminarises, "
            "which the turbulence model follows only roughly."
        )
    clauser = -layer.displacement * layer.pressure_gradient * layer.edge_velocity**2 / (layer.x * layer.shear)
    if (adverse := turbulent & (clauser > STRONG_CLAUSER_GRADIENT)).any():
        yield (
            f"From {_first(run, adverse)} the adverse pressure gradient is strong (Clauser's β over 5): "
            "the turbulence model is weak there, and the place of separation uncertain."
        )
    if np.max(values["Re_theta"]) < LEAST_TURBULENT_RE_THETA:
        yield (
            "Re_θ stays under 320, too low for turbulence to sustain itself; the turbulence model is out of its range."
        )
    if run.setup.wall_key and run.properties.prandtl > 60:
        yield "Above Pr = 60 the turbulent heat transfer rests on the model's damping at the wall, and is uncertain."


def _sound_speed(run: Run) -> float:
    """CoolProp's; or, for a fluid as light as a gas, that of a diatomic one."""
    medium = run.setup.medium
    speed = medium.phase.sound_speed(medium.temperature) if medium.phase else math.nan
    gas = (
        math.sqrt(1.4 * run.setup.case.stream.pressure / medium.stream.density)
        if medium.stream.density < 100
        else math.inf
    )
    return gas if math.isnan(speed) else speed


def _speed(run: Run) -> Iterator[str]:
    layer, fluid, case = run.layer, run.properties, run.setup.case
    fastest = layer.edge_velocity.max()
    mach = fastest / _sound_speed(run)
    if mach > MACH_LIMIT and np.ptp(layer.edge_velocity) > 1e-6 * fastest:
        yield (
            f"The edge speed varies and reaches Mach {mach:.2f}, past 0.3: the change of density and temperature "
            "along the edge is not modelled."
        )
    if case.model.dissipation:
        return
    if run.setup.wall_key:
        # The laminar recovery factor is about √Pr, and 1.9 Pr^⅓ in oils.
        rise = min(fluid.prandtl**0.5, 1.9 * fluid.prandtl ** (1 / 3)) * fastest**2 / (2 * fluid.specific_heat)
        if rise > 0.05 * np.abs(layer.wall_excess).max():
            yield (
                f"Viscous heating, about {rise:.3g} K at an insulated wall, matters but is off. "
                "Set model.dissipation = true."
            )
    elif mach > MACH_LIMIT:
        yield (
            f"At Mach {mach:.2f} viscous heating changes the properties. "
            "Add a wall condition and model.dissipation = true."
        )


def _fluid(run: Run) -> Iterator[str]:
    medium, layer = run.setup.medium, run.layer
    if not medium.phase:
        return
    if medium.phase.remark:
        yield medium.phase.remark
    viscosity = medium.phase.sample(medium.temperature + np.linspace(layer.excess.min(), layer.excess.max(), 9))[1]
    if medium.method != "variable" and (ratio := viscosity.max() / viscosity.min()) > 2:
        yield (
            f"Viscosity changes {ratio:.1f}-fold across the layer, so properties at one temperature are a rough guide. "
            'Set fluid.properties = "variable".'
        )
    if run.adiabatic and (limit := medium.phase.limit_passed(medium.temperature + run.adiabatic.wall_excess.max())):
        yield f"The adiabatic wall temperature, on which h is based, is only an estimate: it is {limit}."


def _tables(run: Run) -> Iterator[str]:
    edge = run.setup.surface.edge_velocity
    for key, table in distributions(run.setup.case).items():
        if not isinstance(table, Table):
            continue
        if key.startswith("stream.") and isinstance(edge, Table) and (scatter := slope_scatter(edge)) > NOISY_SLOPE:
            yield (
                f"{key} is noisy: its slope, which drives the layer, scatters by {scatter:.2g} in (x/Ue) dUe/dx, "
                "and -0.09 separates a laminar layer. Add smooth = true to it."
            )
        if not table.x_unit_given and table.x[-1] > 20 * run.setup.surface.shape.length:
            yield f"{key} runs to x = {table.x[-1]:g}, far beyond the body. If x is not in metres, give x_unit."


def advisories(run: Run, values: Quantities) -> list[str]:
    dimensional = () if run.setup.case.dimensionless else (*_speed(run), *_fluid(run))
    return [
        *_extent(run),
        *_regime(run, values),
        *_tables(run),
        *dimensional,
        *_thin_layer(run, values),
        *_accuracy(run, values),
    ]
