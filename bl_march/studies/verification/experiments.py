"""The cases of the experiments that the turbulence models are held against, and a few quoted points of each."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from bl_march.api import solve
from bl_march.arrays import Array
from bl_march.numerical import arc_length
from bl_march.studies.verification.fluids import gas_case

Points = Mapping[float, float]
CS, SA, SST = MODELS = ("cebeci-smith", "spalart-allmaras", "sst")
LS = "launder-sharma"

# These are cf and H by Re_θ, from the DNS of Schlatter & Örlü, J. Fluid Mech. 659 (2010).
SCHLATTER_ORLU = {
    1006.5: (0.0042644, 1.4499),
    2000.7: (0.0035391, 1.4135),
    3031.8: (0.0031894, 1.3977),
    4061.4: (0.0029710, 1.3870),
}
# This is cf by Re_x, measured by Schultz-Grunow (1940), NACA TM 986, and digitised by A. Trettel, CC-BY-4.0.
SCHULTZ_GRUNOW = {
    1.6517e6: 0.0033023,
    3.2599e6: 0.0028924,
    5.4037e6: 0.0026962,
    8.8298e6: 0.0024776,
    1.5402e7: 0.0022506,
}
# This is St by Pr at Re_θ = 1070, from the DNS of Balasubramanian, Guastoni, Schlatter & Vinuesa, J. Fluid Mech. 974,
# A49 (2023).
KTH_STANTON = {1: 0.0021164, 2: 0.0015752, 4: 0.0011293, 6: 0.00091494}
# This is cf by Re_x, at every second station of ERCOFTAC Classic case 020, T3A.
T3A = {
    3.24e4: 0.003723,
    1.006e5: 0.002272,
    1.692e5: 0.002209,
    2.384e5: 0.003801,
    3.093e5: 0.004861,
    3.822e5: 0.004553,
    4.548e5: 0.004292,
}
# This is flow 1300, measured by Ludwieg & Tillmann, in Coles & Hirst (1968). Ue in m/s and cf are by x in m.
STANFORD_EDGE = {0.75: 11.4, 1.5: 14.35, 2.25: 17.64, 3.0: 21.26, 3.75: 24.96, 4.25: 27.14}
STANFORD_CF = {0.782: 0.00461, 1.782: 0.00415, 2.782: 0.00375, 3.532: 0.00356, 4.132: 0.00335}
# This is their flow 1200, in the same form.
RETARDED_EDGE = {0.78: 33.36, 1.0: 32.08, 2.0: 28.05, 3.0: 24.0, 3.25: 23.16, 3.5: 22.56, 3.75: 22.25, 3.95: 22.23}
RETARDED_CF = {1.282: 0.00249, 2.282: 0.00194, 3.132: 0.00133, 3.532: 0.00101, 3.932: 0.0006}
# These are from Samuel & Joubert, J. Fluid Mech. 66 (1974). Cp, and cf on the inlet's speed, are by x in m.
SAMUEL_JOUBERT_PRESSURE = {0.8: 0.0048, 1.4: 0.0528, 2.0: 0.1224, 2.6: 0.2311, 2.9: 0.3145, 3.2: 0.4046, 3.5: 0.4786}
SAMUEL_JOUBERT_CF = {1.16: 0.00268, 1.7: 0.00237, 2.26: 0.00204, 2.72: 0.00151, 3.04: 0.00112}
# These are from NASA's Turbulence Modeling Resource (CC0). They are cf at Re_θ = 10,000 by van Driest II, SA and SST,
# by Mach number and Tw/T∞.
SUPERSONIC = {
    (2, 1.712): (0.0019545, 0.0019523, 0.0019145),
    (5, 5.45): (0.00093272, 0.00095546, 0.00091723),
    (5, 2.725): (0.0012199, 0.0012067, 0.0012327),
    (5, 1.09): (0.0015380, 0.0014136, 0.0016034),
}
# These are from Back, Massier & Gier, JPL TR 32-415 (1965). Each test has p0 in Pa, T0 in K, and θ, δ* and the enthalpy
# thickness in m.
NOZZLE_TESTS = {262: (518e3, 843.3, 1.52e-3, 1.45e-3, 0.79e-3), 268: (1038e3, 824.4, 1.50e-3, 1.30e-3, 0.91e-3)}
# These are the radius in m and p/p0, by the axial z in m. Then come Tw in K and h in W/(m² K) of test 268.
NOZZLE_WALL = {
    0.0161: (0.06059, 0.997), 0.05111: (0.03926, 0.977), 0.06848: (0.02924, 0.908), 0.07961: (0.02439, 0.728),
    0.09057: (0.02291, 0.461), 0.104: (0.02483, 0.207), 0.1233: (0.03, 0.128), 0.1482: (0.03674, 0.069),
}  # fmt: skip
NOZZLE_HEAT = {0.0307: (417.2, 529.9), 0.06456: (493.3, 1322), 0.08623: (532.8, 2114), 0.1129: (461.1, 1392)}
_NOZZLE_GAMMA, _NOZZLE_INLET = 1.345, (-0.03175, 0.0643)  # The layer was measured at this z and radius.


def read_off(result: xr.Dataset, name: str, along: str, places: ArrayLike) -> Array:
    return np.exp(PchipInterpolator(np.log(result[along]), np.log(result[name]))(np.log(places)))


def _table(points: Points) -> dict[str, list[float]]:
    return {"x": list(points), "values": list(points.values())}


@cache
def turbulent_plate(
    reynolds: float, prandtl: float = 0.7, flux: bool = False, model: str = CS, roughness: float = 0
) -> xr.Dataset:
    """Solve a plate that is turbulent from the leading edge."""
    wall = {"roughness": roughness} | ({"heat_flux": 1} if flux else {})
    return solve(
        {
            "dimensionless": {"reynolds": reynolds, "prandtl": prandtl},
            "wall": wall,
            "transition": {"x": 0},
            "model": {"turbulence": model},
        }
    )


def supersonic_plate(mach: float, wall_ratio: float, model: str) -> xr.Dataset:
    """Solve a plate at 300 K and Re = 15e6 per metre.

    NASA's runs of SA and SST have a turbulent Prandtl number of 0.9.
    """
    settings = {"turbulence": model} | ({} if model == CS else {"turbulent_prandtl": 0.9})
    case = gas_case(mach, 300, 300 * wall_ratio, body={"length": 2}, transition={"x": 0}, model=settings)
    return solve(case | {"fluid": case["fluid"] | {"viscosity": 1.1766 * 347.2 * mach / 15e6}})


def bypass_plate(name: str, criterion: str, decaying: bool = True) -> xr.Dataset:
    """The ratios give the measured decay, from an intensity at the leading edge, where none was measured.

    T3A has NASA's there. T3A- has its first measured one, which is also what the inlet of Menter et al. (2015) decays
    to. "T3A-, fitted" has the one that fits all its measured intensities best.
    """
    reynolds, length, intensity, ratio = {
        "T3A": (3.5e5, 1.52, 0.033, 11),
        "T3A-": (1.32e6, 1.56, 0.00874, 8),
        "T3A-, fitted": (1.32e6, 1.56, 0.0092, 8),
    }[name]
    stream = {"turbulence_intensity": intensity} | ({"viscosity_ratio": ratio} if decaying else {})
    return solve(
        {
            "dimensionless": {"reynolds": reynolds},
            "body": {"length": length},
            "stream": stream,
            "transition": {"criterion": criterion},
        }
    )


def _from_a_start(
    viscosity: float, stream: dict[str, object], length: float, start: tuple[float, ...], model: str
) -> xr.Dataset:
    known = dict(zip(("x", "momentum_thickness", "shape_factor"), start, strict=True))
    tables = {"fluid": {"density": 1, "kinematic_viscosity": viscosity}, "stream": stream, "body": {"length": length}}
    return solve(
        tables | {"start": known, "model": {"turbulence": model}, "output": {"stations": start[:1] if start[0] else []}}
    )


def stanford_1300(model: str, edge: Points = STANFORD_EDGE) -> xr.Dataset:
    return _from_a_start(
        1.54e-5, {"velocity": 11.5, "edge_velocity": _table(edge)}, max(edge), (0.782, 0.00135, 1.426), model
    )


def stanford_1200(model: str) -> xr.Dataset:
    stream = {"velocity": 33, "edge_velocity": _table(RETARDED_EDGE)}
    return _from_a_start(1.5e-5, stream, max(RETARDED_CF), (0.782, 0.00245, 1.384), model)


def sink_flow(model: str, acceleration: float) -> xr.Dataset:
    """Solve a flow at a constant K = ν Ue'/Ue², from Re_θ = 700, until the speed has grown twentyfold."""
    stream, length = {"velocity": 1, "edge_velocity": {"expression": "1 / (1 - x)"}}, 0.95
    return _from_a_start(acceleration, stream, length, (0.0, 700 * acceleration, 1.5), model)


def samuel_joubert(model: str, pressure: Points = SAMUEL_JOUBERT_PRESSURE) -> xr.Dataset:
    """Solve their flow, and add `cf_inlet`, which is what they give."""
    result = _from_a_start(
        26.2 / 1.7e6, {"velocity": 26.2, "pressure_coefficient": _table(pressure)}, 3.4, (0.855, 0.002798, 1.407), model
    )
    return result.assign(cf_inlet=2 * result["tau_wall"] / 26.2**2)


def nozzle(
    model: str, test: int, wall: Mapping[float, tuple[float, float]], temperatures: Points
) -> tuple[xr.Dataset, Array]:
    """Solve Back's nozzle, with the edge speed from the measured pressure. Also return the x of `temperatures`."""
    total_pressure, total_temperature, momentum, displacement, enthalpy = NOZZLE_TESTS[test]
    (radius, pressure), power = np.array(list(wall.values())).T, (_NOZZLE_GAMMA - 1) / _NOZZLE_GAMMA
    z, radius = np.r_[_NOZZLE_INLET[0], 0, list(wall)], np.r_[_NOZZLE_INLET[1], _NOZZLE_INLET[1], radius]
    x, mach = (
        arc_length(z + 1j * radius),
        np.sqrt(2 / (_NOZZLE_GAMMA - 1) * (pressure**-power - 1)),
    )
    # The Mach number in the approach duct is almost zero, and follows by continuity from sonic flow in the throat.
    inlet = (radius.min() / radius[0]) ** 2 * (2 / (_NOZZLE_GAMMA + 1)) ** (
        (_NOZZLE_GAMMA + 1) / (2 * _NOZZLE_GAMMA - 2)
    )
    cooler, places, held = (
        1 / (1 + (_NOZZLE_GAMMA - 1) / 2 * inlet**2),
        np.interp(list(temperatures), z, x),
        list(temperatures.values()),
    )
    case = {
        "fluid": {"gas_constant": 287, "heat_capacity_ratio": _NOZZLE_GAMMA, "prandtl": 0.71, "viscosity": 3.8e-5},
        "stream": {
            "mach": inlet,
            "temperature": total_temperature * cooler,
            "pressure": total_pressure * cooler ** (1 / power),
            # The corner at z = 0 has no pressure tap.
            "edge_mach": {"x": np.delete(x, 1), "values": np.r_[inlet, mach]},
        },
        "body": {"shape": "revolution", "length": x[-1], "radius": {"x": x, "values": radius}},
        "wall": {"temperature": {"x": np.r_[0, places, x[-1]], "values": [held[0], *held, held[-1]]}},
        "start": {
            "x": 0,
            "momentum_thickness": momentum,
            "shape_factor": displacement / momentum,
            "enthalpy_thickness": enthalpy,
        },
        "model": {"turbulence": model},
    }
    return solve(case), places


def nozzle_h(model: str, test: int, wall: Mapping[float, tuple[float, float]], temperatures: Points) -> Array:
    """Return h at the z of `temperatures`."""
    result, places = nozzle(model, test, wall, temperatures)
    return read_off(result, "h", "x", places)


def naca_0012(reynolds: float, degrees: float) -> tuple[float, float]:
    """Return the x/c of transition on the upper side by e^9, and the coefficient of profile drag."""
    body = {"shape": "airfoil", "coordinates": "NACA 0012", "angle": f"{degrees} deg"}
    upper, lower = (
        solve(
            {"dimensionless": {"reynolds": reynolds}, "body": body | {"side": side}, "transition": {"criterion": "e^n"}}
        )
        for side in ("upper", "lower")
    )
    return float(np.interp(upper["x_transition"], upper["x"], upper["x_chord"])), 2 * float(
        upper["profile_drag"] + lower["profile_drag"]
    )
