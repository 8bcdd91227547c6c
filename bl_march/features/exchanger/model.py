"""How the second stream takes part in a solve, and the results of an exchanger."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.features.exchanger.second_stream import BULK, BackBulk, SecondStream
from bl_march.features.interface import Model
from bl_march.physics.fluids.table import property_table
from bl_march.physics.walls.wall import felt_at_the_face
from bl_march.simulation.setup.prepare import MEDIUM_TOLERANCE, PreparedCase
from bl_march.simulation.setup.wall import back_diameter, back_flow, back_fluid
from bl_march.simulation.solve import Quantities, Run
from bl_march.solver.coupling.fixed_point import Unknown
from bl_march.solver.march import March, Setup
from bl_march.solver.problem import Problem


def _conductance(run: Run, h: Array) -> float:
    """Return UA, from the resistances of the first stream, the solid layers and the back in series."""
    layer, heat = run.layer, run.layer.problem.heat
    assert heat
    zero, known = heat.stream_temperature, np.isfinite(h) & (h > 0)
    behind = felt_at_the_face(replace(heat.wall, fixed_temperature=False), layer.x, zero).slope(0 * layer.x, zero)
    if not known.any():
        return math.nan
    overall = 1 / (1 / behind + 1 / np.interp(layer.x, layer.x[known], h[known]))
    return run.prepared.geometry.span * float(overall[0] * layer.x[0] + np.trapezoid(overall, layer.x))


class ExchangerModel(Model):
    def __init__(self, stream: SecondStream | None = None) -> None:
        self.stream = stream

    def prepare(self, prepared: PreparedCase) -> Problem:
        case, geometry, back = prepared.case, prepared.geometry, prepared.case.wall.back
        assert back
        phase, inlet = back_fluid(case, geometry, "wall")
        fluid = phase.at(inlet)
        volume = back.volume_flow or (back.velocity or 0) * math.pi * back_diameter(case, "wall") ** 2 / 4
        capacity = (back.mass_flow or fluid.density * volume) * fluid.specific_heat / geometry.span
        table, counter = property_table(phase, inlet, None), back.direction == "counter"
        own = ExchangerModel(SecondStream(phase, table, capacity, counter, back_flow(case, geometry, "wall")))
        return prepared.problem.with_feature(self, own)

    def default_tolerance(self, prepared: PreparedCase) -> float:
        return MEDIUM_TOLERANCE

    def unknowns(self, setup: Setup, earlier: list[March]) -> Iterator[Unknown]:
        if self.stream and setup.problem.heat and setup.problem.heat.wall.exchanges:
            yield BackBulk(self.stream, setup, earlier)

    def outputs(self, run: Run, known: Quantities) -> Quantities:
        stream, layer, zero, span = self.stream, run.layer, run.prepared.fluid.temperature, run.prepared.geometry.span
        assert stream
        bulk = zero + layer.wall[BULK]
        outlet = zero + layer.totals[BULK] if stream.counter else float(bulk[-1])
        for temperature in (outlet, bulk.min(), bulk.max()):
            if limit := stream.phase.limit_passed(float(temperature)):
                raise CaseError(f"wall.back: the second stream, which is at 1 atm, would get {limit}. Raise its flow.")
        values: Quantities = {"T_back_bulk": bulk, "T_back_outlet": outlet}
        if not (duct := layer.problem.duct) or stream.inlet == zero:
            return values
        # Each capacity rate is the mean over the stream's own change of temperature.
        change = (outlet - stream.inlet) or 1e-3
        second = span * stream.capacity * float(stream.table.enthalpy(change)) / change
        first = span * duct.mass_flux * duct.section * float(run.bulk_properties[3] @ run.areas)
        least = min(first, second)
        return values | {
            "effectiveness": span * layer.totals["heat_back"] / (least * (zero - stream.inlet)),
            "NTU": _conductance(run, np.asarray(known["h"])) / least,
        }


MODEL = ExchangerModel()
