"""Vapour pressures, and the boiling of the liquids that CoolProp has only as fits."""

import math

import numpy as np
from CoolProp import CoolProp

from bl_march.arrays import Array
from bl_march.physics.fluids.mercury import is_mercury, mercury_vapour_pressure
from bl_march.physics.fluids.names import Substance, substance

# These fits are of a fluid that CoolProp also has with its vapour pressure.
_TWINS = {
    "Ethanol": "Ethanol", "Acetone": "Acetone", "Hexane": "n-Hexane", "NBS": "Water", "FoodWater": "Water",
    "Water": "Water", "DowJ2": "INCOMP::DowJ", "DEB": "INCOMP::DowJ", "DowQ2": "INCOMP::DowQ",
}  # fmt: skip
# A mixture boils no sooner than its most volatile part, to within a kelvin. If it is not listed here, that part is
# water.
_VOLATILE = dict.fromkeys(("MEA", "MEA2", "IceEA"), "Ethanol") | dict.fromkeys(("MMA", "MMA2", "VMA"), "Methanol")
_VOLATILE |= dict.fromkeys(("MAM", "MAM2"), "Ammonia")
_NEVER_BOIL = ("Air", "FoodIce")


def _fitted_pressure(name: str, temperature: float) -> float:
    try:
        return float(CoolProp.PropsSI("P", "T", temperature, "Q", 0, name))
    except ValueError:
        return math.nan


def _boiling_point(name: str, pressure: float) -> tuple[float, bool]:
    """Return the boiling point, and whether it may be lower.

    It is infinite beyond the data, and NaN if it is unknown.
    """
    low, high = CoolProp.PropsSI("Tmin", name), CoolProp.PropsSI("Tmax", name)
    if not name.startswith("INCOMP::"):
        if pressure >= CoolProp.PropsSI("pcrit", name):
            return math.inf, False
        above_triple = pressure > CoolProp.PropsSI("ptriple", name)
        return CoolProp.PropsSI("T", "P", pressure, "Q", 0, name) if above_triple else low, False
    if not (highest := _fitted_pressure(name, high)) > pressure:
        return math.nan if math.isnan(highest) else math.inf, False
    for _ in range(40):  # The fit starts some way above the lowest temperature.
        middle = (low + high) / 2
        low, high = (low, middle) if _fitted_pressure(name, middle) > pressure else (middle, high)
    return high, math.isnan(_fitted_pressure(name, low))


def boiling_caution(fluid: Substance, pressure: float) -> tuple[float, str] | None:
    """Return the temperature above which boiling may go unnoticed, and a warning to give there."""
    if not fluid.is_fit or fluid.code in _NEVER_BOIL:
        return None
    point, sooner = _boiling_point(fluid.name, pressure)
    if not (math.isnan(point) or sooner):
        return None  # CoolProp itself ends the data there.
    guide = _TWINS.get(fluid.code) or _VOLATILE.get(fluid.code) or ("Water" if "[" in fluid.name else "")
    if guide:
        point, sooner = _boiling_point(guide, pressure)
    if math.isnan(point) or sooner:
        return 0.0, (
            f"Boiling is unchecked: CoolProp has no vapour pressure for {fluid.code} at these temperatures. "
            f"Make sure that it stays liquid at the wall, at {pressure:g} Pa."
        )
    relation = "the same fluid as" if fluid.code in _TWINS else "a mixture with"
    return point, (
        f"The layer may boil: {fluid.code} is {relation} {guide.removeprefix('INCOMP::')}, "
        f"which boils at {point:.1f} K "
        f"({point - 273.15:.1f} degC) at {pressure:g} Pa. Keep the wall cooler, or raise stream.pressure."
    )


def vapour_pressure(typed: str, temperature: Array) -> Array:
    """Return the vapour pressure, or NaN where CoolProp has none."""
    if is_mercury(typed):
        return mercury_vapour_pressure(temperature)
    name = substance(typed).name
    distinct, where = np.unique(temperature, return_inverse=True)
    return np.array([_fitted_pressure(name, each) for each in distinct])[where]
