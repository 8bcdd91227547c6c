"""Stepping through time, and what is kept of it. Memory grows with the outputs, and hardly with the steps."""

import numpy as np

from bl_march.arrays import Array
from bl_march.features.transient.ensemble import Ensemble, Seen
from bl_march.features.transient.stepping import Step, Stepper
from bl_march.progress import report_progress

_RANGED_HEAT = "heat_rate", "heat_radiated"
_ROUGHER = 10  # The ends of a range need so many times less accuracy.


class Record:
    """What is kept: everything at the output times, and only the peaks of each step."""

    def __init__(self, ensemble: Ensemble, outputs: Array) -> None:
        self.ensemble, self.outputs = ensemble, outputs
        self.stored: list[Seen] = []
        self.ends: list[list[Seen]] = [[], []]
        self.faces: list[Array] = []  # These are on the fine grid, and give the fluid's temperatures.
        self.peaks: list[
            tuple[float, ...]
        ] = []  # Each has the time, the hottest wall, and that at the range's two ends.
        self.junctions: Array | None = None
        self.extremes = [np.inf, -np.inf]
        self.net_heat = self.turnover = 0.0
        self._watch(0.0, True)
        self._store(0.0)

    def _watch(self, time: float, after: bool = False) -> None:
        ensemble = self.ensemble
        states = ensemble.states(time)
        seen = {each: each.face(state) for each, state in states.items()}
        found = ensemble.across(states, ensemble.best(seen))
        hottest, plain = float(found["T_wall_max"]), seen[ensemble.coarse]["T_wall"].max()
        self.peaks.append(
            (
                time,
                hottest,
                *(hottest + factor * (seen[each]["T_wall"].max() - plain) for each, factor in ensemble.ends),
            )
        )
        self.extremes = [min(self.extremes[0], found["T_wall"].min()), max(self.extremes[1], hottest)]
        if "T_heater_mean" in found:
            now = ensemble.junctions(found["T_heater_mean"], (time, after))
            self.junctions = now if self.junctions is None else np.maximum(self.junctions, now)

    def _store(self, until: float) -> None:
        ensemble = self.ensemble
        for time in self.outputs[len(self.stored) : self.outputs.searchsorted(until * (1 + 1e-12), "right")]:
            states, instant = ensemble.states(time), (float(time), not time)
            seen = {each: each.whole(state, instant) for each, state in states.items()}
            found = ensemble.across(states, ensemble.best(seen))
            if "T_heater_mean" in found:
                found["T_junction"] = ensemble.junctions(found["T_heater_mean"], instant)
            self.stored.append(found | {"T_stream": np.array(ensemble.leader.system.loads.stream(instant))})
            self.faces.append(states[ensemble.fine][0, :, 0].copy())
            for kept, (each, factor) in zip(self.ends, ensemble.ends, strict=True):
                plain = seen[ensemble.coarse]
                kept.append(
                    {name: factor * (seen[each][name] - plain[name]) for name in _RANGED_HEAT if name in plain}
                    | {"T_wall_max": factor * (seen[each]["T_wall"].max() - plain["T_wall"].max())}
                )

    def add(self, step: Step) -> None:
        areas = self.ensemble.leader.system.areas
        for name in step.rates[0].fluxes:
            heat = float(areas @ step.summed(name))
            self.net_heat, self.turnover = (
                self.net_heat + heat * (1 if name == "q_supplied" else -1),
                self.turnover + abs(heat),
            )
        for share in (0.5, 1):
            self._watch(step.start + share * step.length)
        self._store(step.start + step.length)

    @property
    def imbalance(self) -> float:
        """Return the heat supplied less that stored and lost, over the size of those terms."""
        leader = self.ensemble.leader
        stored = float((leader.system.capacity * (leader.state[0] - leader.initial)).sum())
        return 2 * abs(self.net_heat - stored) / ((self.turnover + abs(stored)) or np.inf)


def _remedy(step: Step) -> str:
    return f"That is by t = {step.start + step.length:.3g} s. Shorten time.duration, or lessen the load."


def integrate(ensemble: Ensemble, rows: Array, outputs: Array, scale: float) -> tuple[Record, float]:
    """Step through the intervals between the `rows`. Return the record, and the error of the time steps in kelvin."""
    leader, record = ensemble.leader, Record(ensemble, outputs)
    stepper = Stepper(leader.system, leader.state, scale, ensemble.run.prepared.tolerance)
    try:
        for step in stepper.steps(rows, outputs):
            leader.last, leader.state = step, step.states[2]
            for each in ensemble.followers:
                each.follow(step, stepper.settled * (_ROUGHER if each in dict(ensemble.ends) else 1))
            record.add(step)
            prepared, zero = ensemble.run.prepared, leader.system.loads.zero
            prepared.fluid.guard("wall", zero + record.extremes[0], zero + record.extremes[1], _remedy(step))
            report_progress("stepping through time", min((step.start + step.length) / rows[-1], 0.999))
    finally:
        report_progress("stepping through time", 1)
    return record, stepper.largest_error
