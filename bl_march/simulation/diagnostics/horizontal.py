"""Buoyancy across the flow. It drives a secondary flow that the march leaves out, so correlations give its size."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from bl_march.case.kind import slope_of
from bl_march.case.schema import STANDARD_GRAVITY
from bl_march.correlations import ghajar_tam, hot_face_down, hot_face_up
from bl_march.records.diagnostic import NOTABLE, Finding, warning
from bl_march.records.uncertainty import Deviation, bias, scatter
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL, MODEL_ERRORS
from bl_march.simulation.uncertainty.response import response, sized
from bl_march.solver.problem import NEAR

_NOTABLE_HEAD = 0.3  # At this share of the dynamic pressure, Nu on a level plate changes by a few per cent.
_PER_HEAD = 0.1  # So h changes by about this times that share.
_VORTICES = 100  # From about this Gr / Re^1.5 on, vortices and plumes rise from a heated face that looks up.
_ROUNDS = 8  # A higher h cools the wall, which lowers h again by its fourth or third root. So few rounds will do.


def _gain(run: Run, h: float, free: Callable[[float], float]) -> float:
    """Return the share by which free convection raises h. `free` gives its h for a share of the marched difference."""
    node, gain = run.once(response).nodes[NEAR], 0.0
    for _ in range(_ROUNDS):
        cooler = node.at_a_rise(1.0).change(Deviation(h=gain)).temperature
        gain = (1 + (free(1 + cooler) / h) ** 3) ** (1 / 3) - 1
    return gain


def _with_its_scatter(gain: float) -> float:
    """Return the most that h may gain. The correlation's scatter applies to the part that it adds."""
    return gain + MODEL_ERRORS["horizontal plate or tube"].h * (1 + gain) * min(gain, 1)


def stirring_of_a_duct(run: Run, gravity: float) -> tuple[float, float]:
    """Return Ra across a laminar duct, and the share by which the secondary flow raises h.

    The buoyant term of Ghajar and Tam's correlation is added to the marched Nu.
    """
    layer, fluid, duct = run.layer, run.properties, run.layer.problem.duct
    assert duct
    lighter_by = np.abs(layer.buoyancy)
    # At a fixed temperature the heat counts, and else the hottest place does.
    is_fixed = math.isinf(run.once(response).nodes[NEAR].losses)
    weights = lighter_by * run.areas if is_fixed else lighter_by == lighter_by.max()
    rise, flux = (float(weights @ np.abs(layer.wall[name])) for name in ("rise", "flux"))
    if not (rise > 0 and flux > 0 and lighter_by.any()):
        return 0.0, 0.0
    rayleigh = gravity * np.average(lighter_by, weights=weights) * duct.hydraulic_diameter**3 * fluid.prandtl
    rayleigh /= fluid.kinematic_viscosity**2
    marched = flux / rise * duct.hydraulic_diameter / fluid.conductivity
    return rayleigh, _gain(run, marched, lambda share: float(ghajar_tam.unchecked(0, 1, 1, share * rayleigh)))


def _in_a_tube(run: Run, values: Quantities, gravity: float) -> Iterator[Finding]:
    rayleigh, gain = stirring_of_a_duct(run, gravity)
    uncertainty = bias(
        "buoyancy stirs the flow in a horizontal duct", Deviation(h=_with_its_scatter(gain), friction=gain / 4)
    )
    if run.prepared.case.buoyancy and gain > NOTABLE and not run.prepared.kind.horizontal:
        found = warning(
            "secondary_flow",
            "Only gravity's part along the duct is modelled. At Ra = {rayleigh:.2g} across it, a secondary flow raises "
            "h by about {gain:.0%}, by Ghajar and Tam's correlation.",
            rayleigh=rayleigh,
            gain=gain,
        )
        yield sized(run, found, uncertainty)
    else:
        yield uncertainty


def _on_a_plate(run: Run, values: Quantities, gravity: float) -> Iterator[Finding]:
    """Size the effect by the pressure g β ΔT δt across the layer, or by free convection if that pressure is large."""
    layer, fluid, body = run.layer, run.properties, run.prepared.case.body
    lighter_by = np.abs(layer.buoyancy)
    thickness = np.maximum(layer.wall["delta_thermal"], layer.wall.get("delta_species", 0))
    speed = np.maximum(np.asarray(values.get("u_max", 0)), layer.speed)
    head = gravity * (lighter_by * thickness) @ run.areas / (speed**2 @ run.areas)
    cause = "buoyancy across a horizontal surface is left out"
    reynolds = float(speed.max()) * layer.x[-1] / fluid.kinematic_viscosity
    grashof = gravity * float(lighter_by @ run.areas) * layer.x[-1] ** 3 / fluid.kinematic_viscosity**2
    if not (head > _NOTABLE_HEAD or grashof > _VORTICES * reynolds**1.5):
        yield scatter(cause, Deviation(h=_PER_HEAD * head, friction=_PER_HEAD * head))
        return
    length = layer.problem.length * body.width / (2 * (layer.problem.length + body.width))
    rayleigh = gravity * float(lighter_by @ run.areas) * length**3 * fluid.prandtl / fluid.kinematic_viscosity**2
    node, area = run.once(response).nodes[NEAR], run.prepared.geometry.span * layer.totals["area"]
    marched = node.conductance / area * length / fluid.conductivity

    def nusselt(share: float) -> float:
        """One face may be the upper one. Two faces are the upper and the lower one."""
        upper, lower = (float(law.unchecked(share * rayleigh)) for law in (hot_face_up, hot_face_down))
        return (upper + lower) / 2 if body.sides == 2 else upper

    # As a surface stands up, its own layer sweeps the plumes away.
    gain = _gain(run, marched, nusselt) * (1 - slope_of(run.prepared.case) ** 2)
    found = warning(
        "near_horizontal",
        "Only gravity's part along the surface is modelled, but the surface is near horizontal. Plumes raise h by up "
        "to {gain:.0%}, by McAdams' correlations.",
        gain=gain,
    )
    uncertainty = bias(cause, Deviation(h=_with_its_scatter(gain)), Deviation(h=-_PER_HEAD * _NOTABLE_HEAD))
    yield sized(run, found, uncertainty) if gain > NOTABLE and not run.prepared.kind.horizontal else uncertainty


def cross_buoyancy_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    buoyancy, problem = run.prepared.case.buoyancy, run.layer.problem
    if not problem.heat or (problem.duct and problem.turbulence):
        return
    if run.prepared.kind.horizontal and not problem.forced_speed:
        yield BEYOND_THE_MODEL.scatter("the march is not for a horizontal plate")
    elif buoyancy and buoyancy.angle is not None:
        across = buoyancy.gravity * abs(math.cos(buoyancy.angle))
        yield from (_in_a_tube if problem.duct else _on_a_plate)(run, values, across)
    elif problem.duct and not buoyancy:  # The case does not say how the duct lies, so it may be horizontal.
        yield from _in_a_tube(run, values, STANDARD_GRAVITY)
