"""How the answers respond to a change of the friction or of h, without another march.

Each wall is taken as one node of a thermal network. It gives heat to the fluid through the conductance G = h A, and
loses heat in other ways through the conductance Gl. If h changes by the factor f, the wall's temperature changes by

    δT = -(f - 1) Q / (f G + Gl),

where Q is the heat that the fluid takes. A wall with a fixed temperature has an infinite Gl. A duct's fluid and a
moving wall carry the change downstream, where it fades as exp(-NTU).
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.walls.wall import Wall
from bl_march.records.diagnostic import Diagnostic
from bl_march.records.uncertainty import Deviation, Uncertainty
from bl_march.simulation.answers import RISE, Answers, answers, scales, walls_that_find_their_temperature
from bl_march.simulation.solve import Run
from bl_march.solver.problem import NEAR
from bl_march.solver.scales import conductance
from bl_march.solver.wet_wall import stiffening
from bl_march.variables import MASS

_TYPICAL_SPEED = 0.1  # This speed in m/s gives some h to a wall that exchanges no heat at all.


class NodeChange(NamedTuple):
    temperature: float
    sensible: float
    latent: float


class WallNode(NamedTuple):
    """One wall as a node. The conductances are in W/K, and the heat rates in W."""

    conductance: float
    sensible: float
    losses: float = math.inf  # This is the conductance of radiation and of the back.
    latent: float = 0.0
    latent_conductance: float = 0.0
    # These are what the back's heat and its conductance gain, for each share by which its h grows.
    back_heat: float = 0.0
    back_conductance: float = 0.0

    def _others(self, deviation: Deviation) -> float:
        """Return the conductance of all paths but that of the sensible heat."""
        latent = (1 + deviation.h) * (1 + deviation.h_mass) * self.latent_conductance
        return latent + self.losses + deviation.h_back * self.back_conductance

    def to_the_fluid(self, deviation: Deviation) -> float:
        """Return the conductance between the fluid and whatever holds the wall's temperature."""
        own, others = (1 + deviation.h) * self.conductance, self._others(deviation)
        return own if math.isinf(others) else own * others / (own + others)

    def change(self, deviation: Deviation) -> NodeChange:
        of_heat, of_mass = 1 + deviation.h, (1 + deviation.h) * (1 + deviation.h_mass)
        sensible = deviation.h * self.sensible - of_heat * self.conductance * deviation.temperature
        latent = (of_mass - 1) * self.latent
        surplus = -(sensible + latent + deviation.h_back * self.back_heat)
        warming = surplus / (of_heat * self.conductance + self._others(deviation))
        return NodeChange(
            warming,
            sensible + of_heat * self.conductance * warming,
            latent + of_mass * self.latent_conductance * warming,
        )

    def at_a_rise(self, rise: float) -> "WallNode":
        """Return the node for a place that is so much warmer than the fluid."""
        return self._replace(sensible=self.conductance * rise)


def _losses(run: Run, wall: Wall, side: str, area: float) -> tuple[float, float, float]:
    """Return the conductance of a heat-flux wall's losses, then `back_heat` and `back_conductance`."""
    layer, stream = run.layer, run.prepared.fluid.temperature
    x, front, through, by_h = layer.x, 0.0, 0.0, 0.0
    for exchange in wall.exchanges:
        behind = layer.wall.get(f"{side}back_excess") if exchange.on_back and wall.layers else None
        loss = exchange.loss(x, stream)
        slope = float(
            (loss.slope(layer.wall[f"{side}excess"] if behind is None else behind, stream) + 0 * x) @ run.areas
        )
        if exchange.on_back:
            through, by_h = through + slope, by_h + float((loss.linear + 0 * x) @ run.areas)
        else:
            front += slope
    if not through:
        return area * front, 0.0, 0.0
    # The solid layers are in series with the back. Only the back's convection depends on its h.
    in_series = 1 / (1 + through * float((wall.back_area(x) * wall.resistance(x)).mean())) if wall.layers else 1.0
    back = area * through * in_series * float(wall.back_area(x).mean())
    sensitivity = in_series * by_h / through
    heat = run.prepared.geometry.span * layer.totals.get(f"{side}heat_back", 0.0)
    return area * front + back, sensitivity * heat, sensitivity * back


def _difference(run: Run, side: str) -> Array:
    """Return the temperature difference that h is based on."""
    wall = run.layer.wall
    return wall[f"{side}rise"] - np.nan_to_num(wall["adiabatic"]) if "adiabatic" in wall else wall[f"{side}rise"]


def _local_h(run: Run, side: str, station: int) -> float:
    return float(run.layer.wall[f"{side}flux"][station] / (_difference(run, side)[station] or math.inf))


def _mean_h(run: Run, side: str) -> float:
    flux, difference = np.abs(run.layer.wall[f"{side}flux"]) @ run.areas, np.abs(_difference(run, side)) @ run.areas
    if flux > 0 and difference > 0:
        return float(flux / difference)
    turbulent = run.layer.stations["intermittency"]
    return float(conductance(run.layer.problem, run.layer.speed + _TYPICAL_SPEED, run.layer.x, turbulent) @ run.areas)


def _node(run: Run, side: str, wall: Wall) -> WallNode:
    layer, span = run.layer, run.prepared.geometry.span
    area = span * layer.totals["area"] * layer.problem.ring(side)
    node = WallNode(area * _mean_h(run, side), span * layer.totals[f"{side}heat"])
    if latent := span * layer.totals.get(f"{side}heat_latent", 0.0):
        more = float(np.mean(stiffening(layer.problem, side, layer.x, layer.wall[f"{side}excess"]))) - 1
        node = node._replace(latent=latent, latent_conductance=more * node.conductance)
    if wall.fixed_temperature:
        return node
    losses, back_heat, back_conductance = _losses(run, wall, side, area)
    return node._replace(losses=losses, back_heat=back_heat, back_conductance=back_conductance)


def remaining(transfer_units: float) -> float:
    """Return the share of a change that is left at the outlet, if it is spread evenly along the way."""
    return -math.expm1(-transfer_units) / transfer_units if transfer_units > 0 else 1.0


@dataclass(frozen=True)
class Response:
    run: Run
    own: Answers
    nodes: dict[str, WallNode]

    def _reaching_the_outlet(self, total: str, transfer_units: float) -> float:
        """Return a total along x, with each part of it reduced by the fading between its place and the outlet."""
        estimate = self.run.layer.estimate
        x, running = estimate.x[estimate.shown], estimate.totals[total][estimate.shown]
        steps = np.diff(x, prepend=0) / x[-1] * transfer_units
        within = -np.expm1(-steps) / np.where(steps > 0, steps, 1) + (steps == 0)
        fading: Array = within * np.exp(-transfer_units * (1 - x / x[-1]))
        return self.run.prepared.geometry.span * float(np.diff(running, prepend=0) @ fading)

    def _fluid_temperature(self, station: int) -> float:
        """Return the excess temperature of the fluid that h is based on. It is a duct's bulk, or the adiabatic wall."""
        wall = self.run.layer.wall
        if "adiabatic" in wall:
            return float((wall["excess"] - wall["rise"] + np.nan_to_num(wall["adiabatic"]))[station])
        duct = self.run.layer.problem.duct
        return float(wall["bulk"][station]) if duct and not duct.chimney else 0.0

    def _of_the_peaks(self, deviation: Deviation, bulk_share: float) -> Answers:
        """Return the changes of the extreme wall temperatures. `bulk_share` is that by which a duct's bulk changes."""
        wall, found = self.run.layer.wall, {}
        peaks = {"T_wall_max": (NEAR, 1)}
        for side in walls_that_find_their_temperature(self.run):
            if np.abs(wall[f"{side}excess"][self.run.layer.judged]).max() == self.own[RISE]:
                peaks[RISE] = side, 0
        for name, (side, sign) in peaks.items():
            node, excess = self.nodes[side], wall[f"{side}excess"]
            if math.isinf(node.losses):
                continue
            at = int((excess if sign else np.abs(excess)).argmax())
            peak = self.own[name] if sign else float(excess[at])
            fluid = self._fluid_temperature(at) if peak else 0.0
            if not (self.run.layer.solid or node.latent) and (h := _local_h(self.run, side, at)) > 0:
                node = node._replace(conductance=node.conductance * h / _mean_h(self.run, side))
            local = deviation._replace(temperature=deviation.temperature + bulk_share * fluid)
            found[name] = (sign or math.copysign(1, peak)) * node.at_a_rise(peak - fluid).change(local).temperature
        return found

    def _on_an_open_wall(self, deviation: Deviation) -> Answers:
        change = sum(node.change(deviation).sensible for node in self.nodes.values())
        found = {"heat_rate": change} | (self._of_the_peaks(deviation, 0.0) if RISE in self.own else {})
        if "T_outlet" in self.own:  # A chimney's flow follows from its heat, and is as uncertain as h is.
            found["T_outlet"] = deviation.h * self.own["T_outlet"]
        return found

    def _in_a_duct(self, deviation: Deviation) -> Answers:
        run, duct = self.run, self.run.layer.problem.duct
        assert duct
        capacity = run.prepared.geometry.span * duct.mass_flux * duct.section * float(run.bulk_properties[3].mean())
        units = sum(node.to_the_fluid(deviation) for node in self.nodes.values()) / capacity
        gain = 0.0
        for side, node in self.nodes.items():
            if node.sensible:  # The change is spread along the duct as the heat itself is.
                share = node.change(deviation._replace(temperature=0.0)).sensible / node.sensible
                gain += share * self._reaching_the_outlet(f"{side}heat", units)
        # The work of friction warms the fluid evenly along the duct, and the walls take some of that heat away.
        warming = gain / capacity + deviation.temperature * remaining(units)
        found = {"T_outlet": warming, "heat_rate": capacity * (warming - deviation.temperature)}
        at_the_wall = deviation._replace(temperature=deviation.temperature * remaining(units))
        return found | self._of_the_peaks(at_the_wall, gain / capacity / (self.own["T_outlet"] or math.inf))

    def _of_a_moving_solid(self, deviation: Deviation, capacity: float) -> Answers:
        node = self.nodes[NEAR]
        convection = (1 + deviation.h) * node.conductance
        whole, left = deviation.h * node.sensible, 0.0
        if whole:
            left = deviation.h * self._reaching_the_outlet("heat", (convection + node.losses) / capacity)
        # What has faded by the outlet has lessened the convection and the other losses, in proportion.
        found = {
            "T_outlet": -left / capacity,
            "heat_rate": whole - (whole - left) * convection / (convection + node.losses),
        }
        is_hottest_at_the_end = self.run.layer.wall["excess"].argmax() > 0
        return found | dict.fromkeys(("T_wall_max", RISE) if is_hottest_at_the_end else (), found["T_outlet"])

    def _of_the_heat(self, deviation: Deviation) -> Answers:
        problem = self.run.layer.problem
        assert problem.heat
        if feed := problem.heat.wall.feed:
            wall, x = problem.heat.wall, self.run.layer.x[-1:]
            depths = np.cumsum([each.thickness for each in wall.layers]) - [each.thickness / 2 for each in wall.layers]
            per_area = wall.areas(x, depths)[0] @ [each.capacity * each.thickness for each in wall.layers]
            perimeter = self.run.prepared.geometry.span * self.run.layer.totals["area"] / float(x[0])
            return self._of_a_moving_solid(deviation, feed.speed * perimeter * float(per_area))
        return (
            self._in_a_duct(deviation)
            if problem.duct and not problem.duct.chimney
            else self._on_an_open_wall(deviation)
        )

    def _of_the_mass(self, deviation: Deviation) -> float:
        layer = self.run.layer
        share = (1 + deviation.h) * (1 + deviation.h_mass) - 1
        if latent := sum(node.latent for node in self.nodes.values()):
            share = sum(node.change(deviation).latent for node in self.nodes.values()) / latent
        if not (duct := layer.problem.duct) or duct.chimney:
            return share * self.own[MASS.rate]
        units = max(1 + share, 0) * abs(layer.totals["conductance"]) / (duct.mass_flux * duct.section)
        return share * sum(self._reaching_the_outlet(f"{side}transferred", units) for side in layer.problem.sides)

    def __call__(self, deviation: Deviation) -> Answers:
        """Return what the deviation adds to each answer."""
        found = {"drag": deviation.friction * self.own["drag"]}
        if duct := self.run.layer.problem.duct:
            found["pressure_drop_outlet"] = deviation.friction * self.run.layer.totals["friction"] / duct.section
        if deviation.h or deviation.h_mass or deviation.h_back or deviation.temperature:
            if self.nodes:
                found |= self._of_the_heat(deviation)
            if MASS.rate in self.own:
                found[MASS.rate] = self._of_the_mass(deviation)
        for name, change in deviation.answers.items():
            found[name] = found.get(name, 0.0) + change
        return found

    def effect(self, uncertainty: Uncertainty) -> float:
        """Return the largest share by which an answer may be off for this reason."""
        sizes = self.run.once(scales)
        changes = [self(each) for each in uncertainty.ends]
        if "heat_rate" not in sizes and self.nodes and math.isinf(self.nodes[NEAR].losses):
            sizes = sizes | {"heat_rate": self.nodes[NEAR].conductance}  # This is the heat rate for one kelvin.
        return max((abs(each.get(name, 0.0)) / size for each in changes for name, size in sizes.items()), default=0.0)


def response(run: Run) -> Response:
    heat = run.layer.problem.heat
    nodes = {side: _node(run, side, wall) for side, wall in heat.walls.items()} if heat else {}
    return Response(run, run.once(answers), nodes)


def sized(run: Run, diagnostic: Diagnostic, uncertainty: Uncertainty) -> Diagnostic:
    """Return the warning with this uncertainty, and with the effect that follows from it."""
    return replace(diagnostic, size=float(run.once(response).effect(uncertainty)), uncertainty=uncertainty)
