"""How often the ranges hold an independent value, and how wide they are. No range was fitted to these cases.

python benchmarks/ranges.py [COUNT]       (random cases against the correlations of the packages ht and fluids)
python benchmarks/ranges.py --data FOLDER (the measured data of results/make_validation.py)
"""

import math
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import fluids
import ht
import numpy as np
import pandas as pd
import xarray as xr
from CoolProp.CoolProp import PropsSI

import bl_march
from bl_march.studies.verification import experiments

STREAM = 300.0


class Trial(NamedTuple):
    family: str
    is_covered: bool
    half_width: float  # This is a share of the value.


def trial(family: str, result: xr.Dataset, name: str, real: float) -> Trial:
    value, low, high = (float(result[name + end]) for end in ("", "_low", "_high"))
    return Trial(f"{family}: {name}", low <= real <= high, (high - low) / (2 * abs(value)))


class Draw:
    """A fluid and a wall temperature. The properties come from CoolProp, at the film temperature."""

    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        self.name = "air" if self.random.random() < 0.6 else "water"
        self.excess = self.size(5, 100) if self.name == "air" else self.size(2, 20)
        self.take_properties(STREAM + self.excess / 2)

    def size(self, low: float, high: float) -> float:
        return float(np.exp(self.random.uniform(np.log(low), np.log(high))))

    def take_properties(self, temperature: float) -> None:
        outputs = ("D", "V", "L", "C", "Prandtl", "isobaric_expansion_coefficient")
        found = [PropsSI(each, "T", temperature, "P", 101325, self.name) for each in outputs]
        self.density, self.viscosity, self.conductivity, self.specific_heat, self.prandtl, self.expansion = found

    def speed(self) -> float:
        return self.size(2, 40) if self.name == "air" else self.size(0.3, 3)

    def solved(self, speed: float, body: dict, **tables: dict) -> xr.Dataset:
        case = {"fluid": {"name": self.name}, "stream": {"velocity": speed, "temperature": STREAM}, "body": body}
        return bl_march.solve(case | {"wall": {"temperature": STREAM + self.excess}} | tables)

    def plate(self, reynolds: float, **tables: dict) -> tuple[xr.Dataset, float, float]:
        """Return the result, the drag for cf = 1, and the heat rate for Nu = 1."""
        speed = self.speed()
        length = reynolds * self.viscosity / (self.density * speed)
        result = self.solved(speed, {"length": length}, **tables)
        return result, self.density * speed**2 * length / 2, self.conductivity * self.excess


def laminar_plate(draw: Draw) -> Iterator[Trial]:
    result, drag, heat = draw.plate(reynolds := draw.size(1e4, 3e5))
    yield trial("laminar plate", result, "drag", drag * 1.328 / reynolds**0.5)
    nusselt = ht.Nu_horizontal_plate_laminar_Baehr(reynolds, draw.prandtl)
    yield trial("laminar plate", result, "heat_rate", heat * nusselt)


def tripped_plate(draw: Draw) -> Iterator[Trial]:
    result, drag, heat = draw.plate(reynolds := draw.size(5e5, 1e7), transition={"x": 0})
    yield trial("tripped plate", result, "drag", drag * 0.455 / math.log10(reynolds) ** 2.58)
    nusselt = ht.Nu_horizontal_plate_turbulent_Schlichting(reynolds, draw.prandtl)
    yield trial("tripped plate", result, "heat_rate", heat * nusselt)


def natural_transition(draw: Draw) -> Iterator[Trial]:
    result, drag, heat = draw.plate(reynolds := draw.size(6e5, 1e7), model={"auto": True})
    yield trial(
        "plate with transition", result, "drag", drag * (0.455 / math.log10(reynolds) ** 2.58 - 1700 / reynolds)
    )
    turbulent = [ht.Nu_horizontal_plate_turbulent_Schlichting(each, draw.prandtl) for each in (reynolds, 5e5)]
    nusselt = turbulent[0] - turbulent[1] + ht.Nu_horizontal_plate_laminar_Baehr(5e5, draw.prandtl)
    yield trial("plate with transition", result, "heat_rate", heat * nusselt)


def _pipe(draw: Draw, family: str, reynolds: float, diameter: float, nusselt: Callable[..., float]) -> Iterator[Trial]:
    length, bulk = diameter * draw.size(60, 200), STREAM
    draw.take_properties(STREAM)
    speed = reynolds * draw.viscosity / (draw.density * diameter)
    flux = draw.density * speed
    for _ in range(4):
        draw.take_properties(bulk)
        reynolds, capacity = flux * diameter / draw.viscosity, flux * math.pi * diameter**2 / 4 * draw.specific_heat
        friction = fluids.friction_factor(reynolds)
        units = (
            nusselt(reynolds, draw.prandtl, length, diameter, friction)
            * draw.conductivity
            * math.pi
            * length
            / capacity
        )
        warming = -draw.excess * math.expm1(-units)
        bulk = STREAM + warming / 2
    body = {"shape": "pipe", "diameter": diameter, "length": length, "inlet": "developed"}
    result = draw.solved(speed, body, **({"transition": {"x": 0}} if reynolds > 2300 else {}))
    yield trial(family, result, "heat_rate", capacity * warming)
    yield trial(family, result, "pressure_drop_outlet", friction * length / diameter * flux**2 / (2 * draw.density))


def laminar_pipe(draw: Draw) -> Iterator[Trial]:
    def hausen(reynolds: float, prandtl: float, length: float, diameter: float, _: float) -> float:
        return ht.laminar_entry_thermal_Hausen(reynolds, prandtl, length, diameter)

    return _pipe(draw, "laminar pipe", draw.size(300, 1500), draw.size(2e-3, 8e-3), hausen)


def turbulent_pipe(draw: Draw) -> Iterator[Trial]:
    def gnielinski(reynolds: float, prandtl: float, length: float, diameter: float, friction: float) -> float:
        return ht.turbulent_Gnielinski(reynolds, prandtl, friction) * (1 + (diameter / length) ** (2 / 3))

    return _pipe(draw, "turbulent pipe", draw.size(1e4, 1.5e5), draw.size(0.05, 0.2), gnielinski)


def upright_wall(draw: Draw) -> Iterator[Trial]:
    grashof = draw.size(1e5, 1e12) / draw.prandtl
    length = (grashof * (draw.viscosity / draw.density) ** 2 / (9.80665 * draw.expansion * draw.excess)) ** (1 / 3)
    result = draw.solved(0, {"length": length}, buoyancy={"direction": "up"}, model={"auto": True})
    nusselt = ht.Nu_vertical_plate_Churchill(draw.prandtl, grashof)
    yield trial("wall in still fluid", result, "heat_rate", nusselt * draw.conductivity * draw.excess)


def cylinder(draw: Draw) -> Iterator[Trial]:
    reynolds, speed = draw.size(2e3, 1e5), draw.speed()
    result = draw.solved(speed, {"shape": "cylinder", "diameter": reynolds * draw.viscosity / (draw.density * speed)})
    nusselt = ht.Nu_cylinder_Sanitjai_Goldstein(reynolds, draw.prandtl)
    yield trial("whole cylinder", result, "heat_rate_whole", nusselt * draw.conductivity * math.pi * draw.excess)


FAMILIES = laminar_plate, tripped_plate, natural_transition, laminar_pipe, turbulent_pipe, upright_wall, cylinder


def random_trials(seed: int) -> list[Trial]:
    return list(FAMILIES[seed % len(FAMILIES)](Draw(seed)))


def _over_the_stations(family: str, result: xr.Dataset, name: str, marched: np.ndarray, measured: np.ndarray) -> Trial:
    """The real total is the marched one, times the ratio of the measured to the marched values at the stations."""
    return trial(family, result, name, float(result[name]) * measured.sum() / marched.sum())


def measured_trials(folder: Path) -> Iterator[Trial]:
    def read(name: str) -> pd.DataFrame:
        return pd.read_csv(folder / f"{name}.csv")

    def along(family: str, result: xr.Dataset, name: str, place: str, data: pd.DataFrame, *columns: str) -> Trial:
        x, measured = (data[each].to_numpy() for each in columns)
        total = "heat_rate" if name == "St" else "drag"
        return _over_the_stations(family, result, total, experiments.read_off(result, name, place, x), measured)

    stanford, retarded = read("stanford_1300_stations").iloc[:-1], read("samuel_joubert_cf").query("x_m >= 0.855")
    for model in (*experiments.MODELS, experiments.LS):
        plate, long_plate = (experiments.turbulent_plate(each, model=model) for each in (3.5e6, 2e7))
        yield along("plates", plate, "cf", "Re_theta", read("schlatter_orlu_dns"), "Re_theta", "cf")
        yield along("plates", long_plate, "cf", "Re_x", read("schultz_grunow_cf"), "Re_x", "cf")
        for prandtl in (1, 2, 4, 6):
            heated, dns = experiments.turbulent_plate(1e6, prandtl, model=model), read("kth_stanton_dns")
            yield along(
                "plates", heated, "St", "Re_theta", dns.query("Re_theta == 1070"), "Re_theta", f"St_Pr{prandtl}"
            )
        yield along("pressure gradients", experiments.stanford_1300(model), "cf", "x", stanford, "x_m", "cf")
        yield along("pressure gradients", experiments.samuel_joubert(model), "cf_inlet", "x", retarded, "x_m", "cf")
        taps = read("back_nozzle_pressure").dropna()
        wall = {row.z_m: (row.r_m, row.p_over_p0) for row in taps[np.diff(taps.z_m, prepend=0) > 1e-3].itertuples()}
        for test, rows in read("back_nozzle_heat_transfer").groupby("test"):
            means = rows.groupby("z_m").mean(numeric_only=True)
            result, places = experiments.nozzle(model, test, wall, means.Tw_K.to_dict())
            marched = experiments.read_off(result, "h", "x", places)
            yield _over_the_stations("nozzle", result, "heat_rate", marched, means.h_W_m2K.to_numpy())
    for name, data in (("T3A", read("ercoftac_t3a")), ("T3A-", read("ercoftac_t3a_minus"))):
        for criterion in ("abu-ghannam-shaw", "gamma"):
            yield along("transition", experiments.bypass_plate(name, criterion), "cf", "Re_x", data, "Re_x", "cf")
    yield from airfoil_trials(folder, read("ladson_naca0012_80grit"), read("e387_mcghee_re2e5_polar"))


def airfoil_trials(folder: Path, ladson: pd.DataFrame, mcghee: pd.DataFrame) -> Iterator[Trial]:
    sections = (
        ("NACA 0012", 6e6, {"transition": {"x_chord": 0.05}}, ladson),
        (str(folder / "e387.dat"), 2e5, {}, mcghee),
    )
    for name, reynolds, tables, polar in sections:
        for angle, lift, drag in polar.iloc[:, :3].itertuples(index=False):
            body = {"shape": "airfoil", "coordinates": name, "angle": f"{angle} deg", "side": "both"}
            try:
                result = bl_march.solve({"dimensionless": {"reynolds": reynolds}, "body": body} | tables)
            except bl_march.SolverError:
                continue
            found = trial("airfoils", result, "lift_coefficient", lift)
            yield found._replace(
                half_width=found.half_width * abs(float(result["lift_coefficient"]))
            )  # This is absolute.
            yield trial("airfoils", result, "drag_coefficient", drag)


def report(trials: Iterable[Trial]) -> None:
    families = defaultdict(list)
    for each in trials:
        families[each.family].append(each)
    families["all"] = [each for found in families.values() for each in found]
    print("| cases | values | inside the range | median half width |\n|---|---|---|---|")
    for family, found in families.items():
        _, covered, widths = zip(*found, strict=True)
        print(f"| {family} | {len(found)} | {100 * np.mean(covered):.0f} % | {100 * np.median(widths):.1f} % |")


def main() -> None:
    if sys.argv[1:2] == ["--data"]:
        report(measured_trials(Path(sys.argv[2])))
        return
    first = [random_trials(seed) for seed in range(len(FAMILIES))]  # This loads the kernels before the workers start.
    with ProcessPoolExecutor() as pool:
        rest = pool.map(random_trials, range(len(FAMILIES), int(sys.argv[1]) if sys.argv[1:] else 500))
        report(each for found in (*first, *rest) for each in found)


if __name__ == "__main__":
    main()
