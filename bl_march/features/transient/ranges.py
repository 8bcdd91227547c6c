"""The ranges of a history. They follow from the uncertainty of h, and from the time that the fluid needs to follow."""

import numpy as np

from bl_march.arrays import Array
from bl_march.features.transient.ensemble import Spread
from bl_march.features.transient.outputs import Changing
from bl_march.features.transient.record import Record
from bl_march.records.diagnostic import NOTABLE, Diagnostic, warning
from bl_march.records.text import Quantity
from bl_march.records.uncertainty import Deviation, Uncertainty
from bl_march.simulation.answers import RISE
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.ranges import combined
from bl_march.simulation.uncertainty.response import response
from bl_march.variables import RANGED

_SMALL = 0.01  # The sensitivity of an answer to h is found from this change of h.
_LEAST_H, _MOST_H = 0.1, 5.0  # A range's h is within these multiples of the marched h.


def spreads_of(run: Run, values: Quantities, uncertainties: list[Uncertainty]) -> tuple[Spread, Spread]:
    """Return the factors on h at the two ends of the steady case's range."""
    respond = run.once(response)
    rise = respond.own.get(RISE, 0.0)
    sensitivity = -respond(Deviation(h=_SMALL)).get(RISE, 0.0) / (_SMALL * rise or np.inf)

    def as_h(deviation: Deviation) -> dict[str, float]:
        """A second march gives a change of the wall's temperature. That is turned into the h that would cause it."""
        warmer = deviation.answers.get(RISE, 0.0) / (rise or np.inf)
        alike = -warmer / ((1 + warmer) * sensitivity) if sensitivity > _SMALL and warmer > -1 else 0.0
        return {"h": deviation.h + alike, "h_back": deviation.h_back}

    found = combined({"h": 1.0, "h_back": 1.0}, uncertainties, as_h)
    factors = 1 + np.array([found["h"][:2], found["h_back"][:2]], dtype=float)
    if "h_whole" in values:
        factors[0] = [float(values[f"h_whole_{end}"] / values["h_whole"]) for end in ("low", "high")]
    low, high = factors.clip(_LEAST_H, _MOST_H).T.tolist()
    return Spread(*low), Spread(*high)


def _fluid_lag(run: Run) -> tuple[float, float]:
    """Return the time in which the fluid's own heat would leave it, and its share of the heat capacity."""
    layer, fluid, heat = run.layer, run.properties, run.layer.problem.heat
    assert heat
    y, excess, duct = layer.fields["y"], np.abs(layer.fields["excess"]), layer.problem.duct
    curvature = duct.curvature if duct else layer.problem.curvature(layer.x)[:, None] if layer.problem.curvature else 0
    stored = fluid.density * fluid.specific_heat * np.trapezoid(excess * (1 + curvature * y), y) @ run.areas
    solid = sum(each.capacity * each.thickness for each in heat.wall.layers) * (excess[:, 0] @ run.areas)
    flux = layer.totals["heat_turnover"] / layer.totals["area"]
    return float(stored / (flux or np.inf)), float(stored / ((stored + solid) or np.inf))


def _ends(values: Array, *changes: Array) -> tuple[Array, Array]:
    """The changes come in groups. Those of a group are alternatives, and the groups add up."""
    low = sum(np.minimum(np.min(each, axis=0), 0) for each in changes)
    high = sum(np.maximum(np.max(each, axis=0), 0) for each in changes)
    return values + low, values + high


def with_steady_ranges(values: Quantities, changing: Changing) -> None:
    """Give the other answers, such as the drag, the relative range that they have in the steady case."""
    for name in (name for name in RANGED if name in changing and f"{name}_low" in values):
        for key in (f"{name}_low", f"{name}_high"):
            share = float(values[key] - values[name]) / (abs(float(values[name])) or np.inf)
            changing.setdefault(key, changing[name] + share * np.abs(changing[name]))


def with_ranges(run: Run, record: Record, rows: Array, changing: Changing, fixed: Quantities) -> list[Diagnostic]:
    """Add the ends of the ranges to the values. Return a warning if the fluid is too slow to follow the wall."""
    times, (steps, hottest, *at_the_ends) = record.outputs, np.array(record.peaks).T
    lag, share = _fluid_lag(run)

    def late(time: Array) -> Array:
        """Return what the hottest wall would lack if the fluid had to be warmed too."""
        since = time - rows[(rows.searchsorted(time) - 1).clip(0)]
        return np.interp(time - np.minimum(lag, share * since), steps, hottest) - np.interp(time, steps, hottest)

    by_h = {name: np.array([[each[name] for each in end] for end in record.ends]) for name in record.ends[0][0]}
    groups: dict[str, tuple[Array, ...]] = {"T_wall_max": (by_h["T_wall_max"], late(times)[None])}
    if run.prepared.kind.round_body:
        groups |= {"T_wall_whole": groups["T_wall_max"], "heat_rate_whole": (by_h["heat_rate"],)}
        if "heat_radiated_whole" in changing:
            groups["heat_radiated_whole"] = (by_h["heat_radiated"],)
    else:
        groups["heat_rate"] = (by_h["heat_rate"],)
    effect = float(np.abs(late(steps)).max() / (np.ptp(hottest) or np.inf))
    if duct := run.layer.problem.duct:
        outlet, lag = changing["T_outlet"], run.layer.problem.length * run.properties.density / duct.mass_flux
        # The fluid that fills the duct at the start has the wall's temperature.
        first = run.prepared.fluid.temperature + hottest[0]
        delayed = np.interp(times - lag, times, outlet, left=first) - outlet
        capacity = run.prepared.geometry.span * duct.mass_flux * duct.section * run.properties.specific_heat
        groups["T_outlet"] = by_h["heat_rate"] / capacity, delayed[None]
        effect = max(effect, float(np.abs(delayed).max() / (max(np.ptp(outlet), np.ptp(hottest)) or np.inf)))
    for name, changes in groups.items():
        changing[f"{name}_low"], changing[f"{name}_high"] = _ends(changing[name], *changes)
    of_the_peak = np.array([each.max() for each in at_the_ends]) - hottest.max()
    ends = _ends(np.asarray(fixed["T_wall_peak"]), of_the_peak, late(np.array([fixed["time_of_peak"]])))
    fixed["T_wall_peak_low"], fixed["T_wall_peak_high"] = ends
    if effect <= NOTABLE:
        return []
    return [
        warning(
            "not_quasi_steady",
            "The fluid is taken to follow the wall at once, but it needs about {lag} to "
            + ("pass through the duct" if duct else "warm up")
            + ". The real temperatures change later, by up to {share:.0%} of their change.",
            effect,
            lag=Quantity(lag, "s", 2),
            share=effect,
        )
    ]
