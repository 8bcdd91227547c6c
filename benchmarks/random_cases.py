"""Random realistic cases of two to four features each: none may crash, fail, contradict itself or take long.

python benchmarks/random_cases.py [COUNT [FIRST_SEED]]     (a thousand by default, on all cores)
python benchmarks/random_cases.py --show SEED              (prints that case)
"""

import sys
import time
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
import tomli_w
import xarray as xr
from yardstick import yardstick_seconds

import bl_march
from bl_march.case.schema import DUCTS, TURBULENCE_MODELS

MOST_YARDSTICKS = 2000
# Name, and the ranges of its speed, of a wall's excess temperature and of a heat flux.
FLUIDS = (("air", (0.5, 60), (5, 80), (50, 3000)), ("water", (0.05, 3), (3, 40), (1e3, 3e4)))
SOLIDS = ((0.3, 0.3), (20, 0.3), (1, 1), (16, 16), (180, 180))  # plastic, a board, glass, steel, aluminium
Case = dict[str, Any]


class Draw:
    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        name, speeds, self.excesses, self.fluxes = FLUIDS[int(self.random.random() < 0.35)]
        self.gas, self.length, self.temperature = name == "air", self.size(0.05, 2), round(self.between(288, 305), 1)
        self.case: Case = {
            "fluid": {"name": name},
            "stream": {"velocity": self.size(*speeds), "temperature": self.temperature},
            "body": {"length": self.length},
            "wall": {"heat_flux": self.size(*self.fluxes)},
        }

    def between(self, low: float, high: float) -> float:
        return float(f"{self.random.uniform(low, high):.4g}")

    def size(self, low: float, high: float) -> float:
        return float(f"{np.exp(self.random.uniform(np.log(low), np.log(high))):.3g}")

    def one_of(self, *choices: Any) -> Any:
        return choices[self.random.integers(len(choices))]

    def body(self) -> None:
        size, angle = self.length, f"{self.between(-2, 6)} deg"
        self.case["body"] = self.one_of(
            {"shape": "cylinder", "diameter": size},
            {"shape": "sphere", "diameter": size},
            {"shape": "wedge", "length": size, "exponent": self.between(0.05, 1)},
            {"shape": "revolution", "length": size, "radius": {"expression": f"{self.between(0.1, 0.5)} * x"}},
            {"shape": "airfoil", "coordinates": self.one_of("NACA 0012", "NACA 2412"), "chord": size, "angle": angle},
        )

    def duct(self) -> None:
        size, inlet = self.length / self.size(10, 300), self.one_of("uniform", "developed")
        section = self.one_of(
            {"shape": "pipe", "diameter": size},
            {"shape": "channel", "gap": size},
            {"shape": "annulus", "diameter": 2 * size, "inner_diameter": size},
            {"shape": "rectangle", "gap": size, "width": 2 * size},
        )
        width = {"width": self.length} if section["shape"] == "channel" and "width" in self.case["body"] else {}
        self.case["body"] = section | width | {"length": self.length, "inlet": inlet}
        self.case["stream"]["velocity"] = min(self.case["stream"]["velocity"], 25)
        if self.case["stream"]["velocity"] * size > 4000 * (1.5e-5 if self.gas else 1e-6):
            self.case["transition"] = {"x": 0}

    def far_wall(self) -> None:
        self.duct()
        room = {"temperature": self.temperature - self.between(0, 10), "velocity": self.one_of(0, 2), "emissivity": 0.9}
        self.case["far_wall"] = self.one_of(
            {"adiabatic": True},
            {"temperature": self.temperature + self.size(*self.excesses)},
            {"back": room, "layer": [{"thickness": self.size(1e-3, 0.05), "conductivity": self.size(0.04, 50)}]},
        )

    def held_wall(self) -> None:
        self.case["wall"].pop("heat_flux", None)
        self.case["wall"]["temperature"] = self.temperature + self.size(*self.excesses)

    def heaters(self) -> None:
        edges = np.sort(self.random.uniform(0.05, 0.9, 2 * self.random.integers(1, 4))) * self.length
        self.case["wall"].pop("heat_flux", None)
        self.case["wall"]["heater"] = [
            {"from": round(start, 4), "to": round(end + 0.02 * self.length, 4), "heat_flux": self.size(*self.fluxes)}
            for start, end in edges.reshape(-1, 2).tolist()
        ]

    def narrow_parts(self) -> None:
        self.heaters()
        self.case["body"]["width"] = self.length
        for part in self.case["wall"]["heater"]:
            part["left"] = self.between(0, 0.6) * self.length
            part["right"] = part["left"] + self.between(0.1, 0.4) * self.length

    def layer(self) -> None:
        along, across = self.one_of(*SOLIDS)
        self.case["wall"]["layer"] = [
            {"thickness": self.size(5e-4, 5e-3), "conductivity": along, "conductivity_across": across}
        ]

    def radiation(self) -> None:
        self.case["wall"] |= {
            "emissivity": self.between(0.1, 1),
            "surroundings": self.temperature + self.between(-2, 2),
        }

    def back(self) -> None:
        self.case["wall"]["back"] = {"temperature": self.temperature + self.between(0, 30), "h": self.size(3, 3000)}
        if self.random.random() < 0.4:
            self.case["wall"]["back"] |= {"velocity": self.one_of(0, 5), "emissivity": 0.9}
            del self.case["wall"]["back"]["h"]

    def wet_wall(self) -> None:
        self.case["vapour"] = {
            "name": self.one_of("water", "water", "ethanol"),
            "relative_humidity": self.between(0, 0.8),
        }
        self.case["wall"]["wet"] = True
        if not self.gas:
            self.case["vapour"], self.case["wall"]["wet"] = {"diffusivity": 1e-9}, False
            self.case["wall"]["vapour_density"] = self.size(0.1, 30)

    def dew(self) -> None:
        if self.gas:
            self.case["vapour"] = {"name": "water", "relative_humidity": self.between(0.5, 0.95)}
            self.case["wall"].pop("heat_flux", None)
            self.case["wall"]["back"] = {"temperature": self.temperature - self.between(5, 30), "h": self.size(3, 300)}

    def buoyancy(self) -> None:
        self.case["buoyancy"] = {"direction": self.one_of("up", "down")}

    def rod(self) -> None:
        self.case["body"] = {
            "shape": "rod",
            "length": self.case["body"].get("length", 1),
            "diameter": 10 ** self.random.uniform(-3.5, -1),
        }

    def moving_wall(self) -> None:
        self.case["wall"]["velocity"] = 10 ** self.random.uniform(-1.5, 1)
        for layer in self.case["wall"].get("layer", ()):
            layer |= {"density": 2000, "specific_heat": 900}

    def interaction(self) -> None:
        self.case.setdefault("model", {})["interaction"] = True

    def still_fluid(self) -> None:
        self.case["buoyancy"], self.case["stream"]["velocity"] = {"direction": "up"}, 0
        if self.case["body"].pop("inlet", None) and "roughness" not in self.case["wall"]:
            self.case.pop("transition", None)
        elif "transition" in self.case and self.case["body"].get("shape") not in DUCTS:
            self.case["transition"] = {"rayleigh": 1e9}

    def variable_properties(self) -> None:
        self.case["fluid"]["properties"] = "variable"

    def viscous_heating(self) -> None:
        self.case.setdefault("model", {})["dissipation"] = True

    def stream_turbulence(self) -> None:
        self.body()
        self.case["stream"]["turbulence_intensity"] = self.size(0.005, 0.1)
        self.case.setdefault("model", {})["stream_turbulence"] = True

    def suction(self) -> None:
        self.case["wall"]["normal_velocity"] = self.between(-2e-3, 2e-4) * self.case["stream"]["velocity"]

    def _fast(self) -> None:
        self.case["stream"]["velocity"] = self.size(20, 80) if self.gas else self.size(1.5, 5)
        model = self.one_of("cebeci-smith", "cebeci-smith", "spalart-allmaras", "sst", "launder-sharma")
        self.case.setdefault("model", {})["turbulence"] = model

    def transition(self) -> None:
        self._fast()
        self.case["transition"] = self.one_of(
            {"reynolds": 5e5}, {"criterion": "michel"}, {"criterion": "e^n"}, {"x": 0}
        )

    def roughness(self) -> None:
        self._fast()
        self.case["transition"], self.case["wall"]["roughness"] = {"x": 0}, self.length * self.size(2e-5, 1e-3)

    def known_start(self) -> None:
        self._fast()
        thickness = 2000 * (1.5e-5 if self.gas else 1e-6) / self.case["stream"]["velocity"]
        self.case["start"] = {"x": 0.04 * self.length, "momentum_thickness": thickness}
        self.case["start"]["shape_factor"] = 2.0 if "roughness" in self.case["wall"] else 1.45


# In the order in which they are applied.
FEATURES = [
    "body",
    "stream_turbulence",
    "held_wall",
    "heaters",
    "narrow_parts",
    "layer",
    "radiation",
    "back",
    "wet_wall",
    "dew",
    "buoyancy",
    "variable_properties",
    "viscous_heating",
    "suction",
    "transition",
    "roughness",
    "known_start",
    "duct",
    "far_wall",
    "still_fluid",
    "rod",
    "moving_wall",
    "interaction",
]


def drawn(seed: int) -> Case:
    """Features are drawn until they go together."""
    for attempt in range(1000):
        draw = Draw(1000 * seed + attempt)
        for index in sorted(draw.random.choice(len(FEATURES), draw.random.integers(2, 5), replace=False)):
            getattr(draw, FEATURES[index])()
        try:
            bl_march.load_case(draw.case)
        except bl_march.CaseError:
            continue
        return draw.case
    raise AssertionError("no features went together")


def contradiction(result: xr.Dataset) -> str:
    """The first way in which a result disagrees with itself."""
    wall, stream = result.get("T_surface", result["T_wall"]).values, float(result["T_stream"])
    span = max(np.ptp(wall), np.abs(wall - stream).max())
    if "taken as dry" in result.attrs["warnings"]:
        wall = wall[result["mass_flux"].values > 0]
    beyond = 0.05 if result.attrs["status"] == "complete" else 1.0  # a wall may warm on steeply, up to separation
    highest = float(result["T_wall_max"])
    # A cooled wall is hottest at x = 0, ahead of the first station, where it is all but adiabatic.
    at_the_edge = min(float(np.ravel(result.get("T_adiabatic", stream))[0]), highest)
    if not -1e-3 * span <= highest - max(wall.max(), at_the_edge) <= beyond * span:
        return f"T_wall_max is {float(result['T_wall_max']):.2f} for {wall.max():.2f}"
    if not min(wall.min(), stream) - 1e-3 * span <= result["T_wall_mean"] <= result["T_wall_max"] + 1e-3 * span:
        return "T_wall_mean lies outside the curve"
    if max(result["energy_balance"], result["momentum_balance"]) > 0.01:
        return f"balances {float(result['energy_balance']):.1e}, {float(result['momentum_balance']):.1e}"
    return ""


def outcome(seed: int) -> tuple[str, str, float]:
    case = drawn(seed)
    warnings.filterwarnings("error", category=RuntimeWarning, module="bl_march")
    start = time.process_time()
    try:
        result = bl_march.solve(case)
        remark = contradiction(result)
        verdict = "CONTRADICTS" if remark else "tolerance missed" if "not met" in result.attrs["warnings"] else "solved"
    except bl_march.CaseError as error:
        verdict, remark = "refused", str(error)
    except Exception as error:
        verdict, remark = "FAILED" if isinstance(error, bl_march.SolverError) else "CRASHED", repr(error)
    return verdict, remark, (time.process_time() - start) / yardstick_seconds(repeat=2)


def main() -> None:
    if sys.argv[1:2] == ["--show"]:
        print(tomli_w.dumps(drawn(int(sys.argv[2]))))
        return
    count, first = (int(each) for each in [*sys.argv[1:], *("1000", "0")[len(sys.argv) - 1 :]])
    for model in TURBULENCE_MODELS:  # compile, and tabulate the fluids, before any timing
        for fluid in FLUIDS:
            turbulent = {"fluid.name": fluid[0], "transition.x": 0, "model.turbulence": model, "wall.heat_flux": 1}
            bl_march.solve(bl_march.load_case(Draw(0).case, turbulent))
    yardstick_seconds()
    verdicts, costs = Counter[str](), []
    with ProcessPoolExecutor() as pool:
        for seed, (verdict, remark, cost) in enumerate(pool.map(outcome, range(first, first + count)), first):
            verdicts[verdict] += 1
            costs.append(cost)
            if verdict != "solved" or cost > MOST_YARDSTICKS:
                print(f"{seed:5} {verdict:17} {cost:6.0f} yardsticks  {remark[:110]}", flush=True)
    print(dict(verdicts), f"median {np.median(costs):.0f}, most {max(costs):.0f} yardsticks (≤ {MOST_YARDSTICKS})")


if __name__ == "__main__":
    main()
