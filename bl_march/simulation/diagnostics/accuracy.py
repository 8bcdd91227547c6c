"""Where the numerical error is larger than was asked, or unknown."""

from collections.abc import Iterator

import numpy as np

from bl_march.records.diagnostic import Diagnostic, Finding, Severity, warning
from bl_march.records.uncertainty import Deviation, Uncertainty, scatter
from bl_march.records.units import TEMPERATURE_DIFFERENCE
from bl_march.simulation.answers import answers
from bl_march.simulation.diagnostics.quantities import place, quantity
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL
from bl_march.solver.accuracy.extrapolation import is_alive
from bl_march.solver.accuracy.failures import other_model

_NUMERICAL_ERROR = "the numerical error"
_COARSEST = 4  # With so few intervals a march says nothing, and its error falls with their square from there.
_NEAR_ONSET = 0.2  # Within this share of x from a computed onset, the error of its place is the likelier cause.


def _near_zeros(run: Run, values: Quantities) -> Iterator[Finding]:
    layer, tolerance = run.layer, run.prepared.tolerance
    for name, cause in (("cf", "the wall shear is"), ("Nu", "the heat flux or the temperature difference is")):
        judged = layer.judged & is_alive(layer.wall["size"]) if name == "Nu" and "size" in layer.wall else layer.judged
        error = np.where(judged, values.get(f"{name}_error", 0), 0)
        # Ahead of a heater on a solid, flux and difference are always near zero, and Nu means nothing.
        if (error > tolerance).any() and not (layer.solid and name == "Nu"):
            worst = np.nanargmax(error)
            turbulence = layer.problem.turbulence
            places = (turbulence.onset, turbulence.trip) if turbulence and turbulence.uncertainty else ()
            steep = any(each and abs(layer.x[worst] / each - 1) < _NEAR_ONSET for each in places)
            yield warning(
                "local_error",
                "Near x = {x} "
                + ("the layer changes quickly" if steep else f"{cause} close to zero")
                + ", and the numerical error of {name} reaches {error:.1e}, above the tolerance of {tolerance:g}.",
                Severity.SLIGHT,
                x=place(run, layer.x[worst]),
                name=name,
                error=error[worst],
                tolerance=tolerance,
            )


def _numerical_error(run: Run, values: Quantities) -> Uncertainty:
    own = run.once(answers)
    errors = {name: abs(value) * float(values.get(f"{name}_error", 0)) for name, value in own.items()}
    if "T_wall_max" in own:
        errors["T_wall_max"] = run.hottest[1] + abs(own["T_wall_max"]) * float(values.get("T_surface_error", 0))
    if "T_outlet" in own:
        errors["T_outlet"] = abs(own["T_outlet"]) * run.layer.error
    if "pressure_drop_outlet" in own:
        errors["pressure_drop_outlet"] = run.layer.totals_error["pressure_drop"]
    return scatter(_NUMERICAL_ERROR, Deviation(answers=errors))


def _fixed_grid(run: Run) -> Diagnostic:
    """A fixed grid is one march, with no estimate of its error. So the range gets an allowance of second order."""
    size = min((_COARSEST / min(run.layer.grid)) ** 2, BEYOND_THE_MODEL.h)
    return warning(
        "fixed_grid",
        "A fixed grid (nx, ny) gives no error estimate; leave both out to have one.",
        Severity.UNKNOWN,
        dict.fromkeys(("numerics.nx", "numerics.ny", "numerics.damping")),
    ).widening(scatter(_NUMERICAL_ERROR, Deviation(size, size)))


def accuracy_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    layer, tolerance = run.layer, run.prepared.tolerance
    if run.prepared.case.numerics.nx:
        yield _fixed_grid(run)
        return
    yield _numerical_error(run, values)
    if layer.error > tolerance:
        remedy = other_model(layer.problem) or "See cf_error and Nu_error along x"
        yield warning(
            "tolerance_missed",
            "The tolerance of {tolerance:g} was not met: the wall values reached a numerical error of "
            "{error:.1e} on {nx} × {ny} intervals. {advice}.",
            layer.error,
            tolerance=tolerance,
            error=layer.error,
            nx=layer.grid[0],
            ny=layer.grid[1],
            advice=remedy,
        )
    elif run.property_error > tolerance:
        yield warning(
            "property_table_error",
            "The tolerance of {tolerance:g} was not met: the table of the fluid's properties is good to "
            "{error:.0e} at these temperatures.",
            run.property_error,
            tolerance=tolerance,
            error=run.property_error,
        )
    elif not layer.problem.defect:  # With interaction, the shear is meant to pass through zero.
        yield from _near_zeros(run, values)
    if layer.problem.heat and layer.separation:
        rise, error = run.hottest
        if error > max(tolerance, layer.error) * abs(rise):
            yield warning(
                "hottest_at_separation",
                "The wall is hottest where the layer separates, and T_wall_max is extrapolated to that place. Its "
                "numerical error is {error}, above the tolerance of {tolerance:g} of its rise.",
                error / abs(rise or np.inf),
                error=quantity(run, error, TEMPERATURE_DIFFERENCE, 1),
                tolerance=tolerance,
            )
