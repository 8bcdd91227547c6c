"""The variables of a result that change with time."""

from collections import defaultdict

import numpy as np

from bl_march.arrays import Array
from bl_march.features.transient.flows import Level, MarchedFluid
from bl_march.features.transient.record import Record
from bl_march.numerical import ratio
from bl_march.physics.walls.heaters import coverage
from bl_march.simulation.outputs.collect import quantities
from bl_march.simulation.solve import Quantities, Run

Changing = dict[str, Array]
# These belong to the flow, and are interpolated between its levels.
_OF_THE_FLOW = [
    "y",
    "u",
    "v",
    "eddy_viscosity",
    "tau_wall",
    "tau_far_wall",
    "cf",
    "cf_mean",
    "friction_factor",
    "friction_velocity",
    "viscous_length",
    "delta_99",
    "displacement_thickness",
    "momentum_thickness",
    "shape_factor",
    "u_edge",
    "u_max",
    "u_stream",
    "Re_x",
    "Re_theta",
    "Re_L",
    "Gr_x",
    "Ra_L",
    "Pr",
    "drag",
    "density",
    "viscosity",
    "kinematic_viscosity",
    "conductivity",
    "specific_heat",
    "T_properties",
    "pressure_drop",
    "pressure_drop_outlet",
    "pressure_drop_friction",
    "pressure_drop_acceleration",
    "pressure_drop_buoyancy",
    "pressure_drop_minor",
    "pumping_power",
    "p_outlet",
    "mass_flow",
]
# Under the weakest level of a buoyant flow, each of these goes as this power of h.
_WITH_BUOYANCY = (
    dict.fromkeys(("y", "delta_99"), -1) | dict.fromkeys(("u", "u_max"), 2) | dict.fromkeys(("tau_wall", "drag"), 3)
)
_WITH_BUOYANCY |= {"v": 1, "Gr_x": 4, "Ra_L": 4}
_NO_DIFFERENCE = 1e-7  # A temperature difference under this share of the largest one is lost in rounding.
_EDGE = 0.01  # The thermal layer ends at this share of its largest temperature difference.


def _of_the_fluid(run: Run, values: Quantities, record: Record, stream: Array, wall: Array) -> tuple[Changing, Array]:
    """Return the variables of the flow, and the fluid's temperature less the stream's."""
    fluid = record.ensemble.fluids[1]
    assert isinstance(fluid, MarchedFluid)
    # The fine grid's wall is moved onto the extrapolated one, so that the profiles end in the reported temperature.
    faces = np.array(record.faces)
    moves = [np.interp(fluid.x, fluid.x[fluid.stations], each) for each in wall - faces[:, fluid.stations]]
    differences = faces + np.array(moves) - stream[:, None]
    weights: dict[Level, Array] = defaultdict(lambda: np.zeros((2, len(stream))))
    for index, difference in enumerate(differences):
        for level, *shares in fluid.weights(difference, stream[index]):
            weights[level][:, index] = shares
    flow: Changing = {}
    excess = np.zeros((len(stream), *np.shape(values["T"])))
    for level, (weight, factor) in weights.items():
        used, known = weight > 0, values if level.run is run else quantities(level.run)
        profiles = level.operator(fluid.grid).profiles(differences[used], fluid.stations)
        # A result has the nodes of one grid, which may be finer or coarser than these.
        place = np.linspace(0, profiles.shape[2] - 1, excess.shape[2])
        below = np.minimum(place.astype(int), profiles.shape[2] - 2)
        between = profiles[..., below] + (place - below) * (profiles[..., below + 1] - profiles[..., below])
        excess[used] += weight[used, None, None] * between
        for name in (name for name in _OF_THE_FLOW if name in values and not fluid.is_linear):
            if name == "y" or name in known:
                scaled = weight * np.where(used, factor, 1) ** (_WITH_BUOYANCY.get(name, 0) * run.is_free_convection)
                flow[name] = flow.get(name, 0) + np.multiply.outer(scaled, known[name])
    return {
        name: each for name, each in flow.items() if not np.allclose(each, each[0], 1e-9, 0, equal_nan=True)
    }, excess


def _thickness(y: Array, excess: Array) -> Array:
    size = np.abs(excess - excess[..., -1:])
    edge = _EDGE * size.max(axis=-1, keepdims=True)
    last = np.minimum(size.shape[-1] - 1 - (size > edge)[..., ::-1].argmax(axis=-1, keepdims=True), size.shape[-1] - 2)
    (inner, outer), (low, high) = (
        [np.take_along_axis(each, last + step, -1) for step in (0, 1)] for each in (size, y + 0 * size)
    )
    return np.where(edge > 0, low + (high - low) * np.nan_to_num((inner - edge) / (inner - outer)), 0)[..., 0]


def _coefficients(run: Run, now: Quantities, found: Changing, difference: Array, mean_difference: Array) -> Changing:
    least = _NO_DIFFERENCE * np.abs(difference).max()
    h = ratio(found["q_wall"], np.where(np.abs(difference) > least, difference, 0))
    area = run.prepared.geometry.span * run.layer.totals["area"]
    h_mean = ratio(found["heat_rate"] / area, np.where(np.abs(mean_difference) > least, mean_difference, 0))
    conductivity, length = np.asarray(now["conductivity"]) + 0 * h_mean, run.prepared.geometry.shape.reference_length
    nusselt = h * (length if run.layer.problem.duct else run.x) / conductivity[:, None]
    groups = {"h": h, "Nu": nusselt, "h_mean": h_mean, "Nu_mean": h_mean * length / conductivity}
    if "St" in now:
        reynolds = np.asarray(now["Re_L"])[..., None] if run.layer.problem.duct else now["Re_x"]
        groups["St"] = nusselt / (reynolds * np.asarray(now["Pr"])[..., None])
    return groups


def _heaters(run: Run, found: Changing) -> Changing:
    assert run.layer.problem.heat
    surface, extremes = found.get("T_surface", found["T_wall"][..., None]), []
    for part in run.layer.problem.heat.wall.heaters:
        along = (run.x > part.start * (1 + 1e-9)) & (run.x <= part.end * (1 + 1e-9))
        shares = coverage(part, surface.shape[2])
        under = surface[:, along][:, :, shares >= shares.max() / 2]
        extremes.append((under.max(axis=(1, 2)), under.min(axis=(1, 2))))
    return dict(zip(("T_heater_max", "T_heater_min"), np.transpose(extremes, (1, 2, 0)), strict=True))


def _of_a_marched_wall(run: Run, values: Quantities, record: Record, found: Changing) -> Changing:
    stream = found["T_stream"]
    flow, excess = _of_the_fluid(run, values, record, stream, found["T_wall"])
    now, outside, mean_outside = values | flow, stream[:, None] + 0 * run.x, stream
    more = {"T": stream[:, None, None] + excess, "delta_thermal": _thickness(np.asarray(now["y"]), excess)}
    more["T"][:, :, 0] = found["T_wall"]
    if run.layer.problem.duct:
        capacity = np.asarray(now["mass_flow"] * now["specific_heat"])
        outside = more["T_bulk"] = stream[:, None] + found.pop("heat_so_far") / capacity[..., None]
        more["T_outlet"], mean_outside = outside[:, -1], np.trapezoid(outside, run.x) / np.ptp(run.x)
    if "T_far_wall" in values:
        more |= {"T_far_wall": more["T"][:, :, -1], "T_far_wall_max": more["T"][:, :, -1].max(axis=1)}
    if "T_heater_mean" in found:
        more |= _heaters(run, found)
    return flow | more | _coefficients(run, now, found, found["T_wall"] - outside, found["T_wall_mean"] - mean_outside)


def _of_a_whole_body(run: Run, values: Quantities, found: Changing) -> Changing:
    """The wall has one temperature. The marched heat follows the correlated heat in proportion."""
    fluid, x = run.prepared.fluid, run.x
    difference = found["T_wall"][:, 0] - found["T_stream"]
    h = ratio(found["q_wall"][:, 0], difference)
    conductivity = np.array(
        [fluid.at(fluid.temperature + each).conductivity for each in found["T_stream"] + difference / 2]
    )
    whole = {"T_wall_whole": found["T_wall"][:, 0], "heat_rate_whole": found["heat_rate"], "h_whole": h}
    whole["Nu_whole"] = h * run.prepared.geometry.shape.reference_length / conductivity
    if "heat_radiated" in found:
        whole["heat_radiated_whole"] = found["heat_radiated"]
    steady = np.asarray(values["T"]) - fluid.temperature
    flux = found["q_wall"] * np.nan_to_num(values["h"]) / values["h_whole"]
    share = float(values["area"]) * found["q_wall"][:, 0] * float(values["h_mean"] / values["h_whole"])
    along = {
        name: np.repeat(found[name], len(x), axis=1)
        for name in ("T_wall", "T_solid", "q_supplied", "q_radiation", "q_back")
        if name in found
    }
    profiles = found["T_stream"][:, None, None] + np.multiply.outer(difference, np.nan_to_num(steady / steady[:, :1]))
    return whole | along | {"q_wall": flux, "heat_rate": share, "T": profiles}


def changing_values(run: Run, values: Quantities, record: Record) -> Changing:
    """Return the variables against time. Temperatures are in kelvin."""
    found = {name: np.array([each[name] for each in record.stored]) for name in record.stored[0]}
    found |= (
        _of_a_whole_body(run, values, found)
        if run.prepared.kind.round_body
        else _of_a_marched_wall(run, values, record, found)
    )
    found["T_back"] = found["T_solid"][..., -1]
    if "T_outer_max" in values:
        lost = sum(found.get(name, 0) for name in ("heat_back", "heat_radiated")) / run.x[-1]
        found |= {
            "T_outer_max": found["T_back"].max(axis=1),
            "T_outer_min": found["T_back"].min(axis=1),
            "heat_loss_per_length": lost,
        }
    zero = run.prepared.fluid.temperature
    found = {name: each + zero * (name.startswith("T") and name != "T_properties") for name, each in found.items()}
    if not np.ptp(found["T_stream"]):
        del found["T_stream"]
    return {name: each for name, each in found.items() if name in values or name not in ("h_back", "T_junction")}
