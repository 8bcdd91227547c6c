import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bl_march import CaseError
from bl_march.reading import units
from bl_march.reading.units import parse_quantity

SPELLINGS = [
    (
        units.TEMPERATURE,
        333.15,
        [
            "60 °C",
            "60°C",
            "60 C",
            "60 degC",
            "60 deg C",
            "60 ℃",
            "60ºC",
            "140 F",
            "140 °F",
            "333.15 K",
            "333.15",
            "60 celsius",
        ],
    ),
    (units.TEMPERATURE, 263.15, ["−10 °C", "-10C", "14 degF"]),
    (
        units.KINEMATIC_VISCOSITY,
        2.485e-4,
        [
            "2.485e-4 m2/s",
            "2.485×10^-4 m2/s",
            "2.485 x 10-4 m²/s",
            "2.485·10⁻⁴ m^2 s^-1",
            "248.5 cSt",
            "248.5 mm2/s",
            "2,485e−4 m**2/s",
        ],
    ),
    (
        units.VISCOSITY,
        1e-3,
        [
            "1 cP",
            "1 cp",
            "1 mPa s",
            "1 mPa·s",
            "1 mPas",
            "0.001 Pa.s",
            "1e-3 kg/m s",
            "1e-3 kg/ms",
            "10^-3 N s/m2",
            "1000 µPa s",
        ],
    ),
    (
        units.CONDUCTIVITY,
        0.6,
        [
            f"0.6 {unit}"
            for unit in (
                "W/m.K",
                "W/m K",
                "W/mK",
                "W/m·°C",
                "W/m°C",
                "W/(m*K)",
                "W/m/K",
                "W/m-K",
                "Wm-1K-1",
                "w/mk",
                "W m⁻¹ K⁻¹",
            )
        ],
    ),
    (units.CONDUCTIVITY, 1.730735, ["1 Btu/(h ft F)", "1 BTU/hr-ft-°F", "12 Btu in/(h ft2 R)"]),
    (units.SPECIFIC_HEAT, 4180, ["4.18 kJ/kg·K", "4.18 kJ/kgK", "4180 J/(kg °C)", "4.18 J/g K"]),
    (units.HEAT_FLUX, 1e4, ["1e4 W/m2", "1 W/cm^2", "10 kW/m²", "10 000 W/m2", "10,000.0 W/m2", "10.000,0 W/m2"]),
    (units.SPEED, 2.5, ["2,5 m/s", "2.5m/s", "9 km/h", "2.5 ms-1", "5/2 m/s", "2.5D0"]),
    (units.SPEED, 4.4704, ["10 mph", "14.666667 ft/s"]),
    (units.PRESSURE, 101325, ["1 atm", "101 325 Pa", "1.01325 bar", "14.695949 psia"]),
    (units.SPEED, 20, ["72 kmph", "72 KMPH", "72 kph", "72 km/hr", "1200 m/min", "38.876890 kts"]),
    (units.SPEED, 2.032, ["400 LFM", "400 fpm", "400 ft/min", "80 ips", "6.6666667 fps"]),
    (units.LENGTH, 1.5748e-3, ["62 mil", "62 mils", "62 thou", "0.062 in", "1574.8 micron"]),
    (units.DENSITY, 1000, ["1 gr/cm3", "1 g/cc", "1 gm/cm3", "1 kg/L", "62.427961 lbm/ft3"]),
    (units.PRESSURE, 301325, ["2 barg", "2 bar(g)", "200 kPa gauge", "29.007548 psig", "3.01325 bara", "3013.25 mb"]),
    (units.POWER, 1500, ["1.5 kW", "5118.2125 Btu/hr", "1500000 mW"]),
    (units.EXPANSION, 9e-4, ["9e-4 1/K", "9e-4 /K", "0.0009 K^-1", "5e-4 1/°F"]),
    (units.FRACTION, 0.03, ["3 %", "3%", "0,030"]),
    (units.ANGLE, math.pi / 2, ["90 deg", "90°"]),
]


@pytest.mark.parametrize(
    ("kind", "value", "text"), [(kind, value, text) for kind, value, texts in SPELLINGS for text in texts]
)
def test_units_as_printed(kind, value, text):
    assert parse_quantity(text, kind) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "raw", "words"),
    [
        (units.SPEED, "1,500 m/s", "ambiguous.*1.500 or 1500"),
        (units.SPEED, "2 5 m/s", "more than one number"),
        (units.SPEED, "1.2.3", "not a number"),
        (units.SPEED, "2 m", "unit of a length, not of a speed"),
        (units.SPEED, "2-3 m/s", "not a unit"),
        (units.SPEED, True, "not a speed"),
        (units.SPEED, math.nan, "finite"),
        (units.SPEED, "1e999", "too large"),
        (units.KINEMATIC_VISCOSITY, "1.8e-5 Pa s", "dynamic viscosity.*as viscosity"),
        (units.KINEMATIC_VISCOSITY, "1 cP", "dynamic viscosity"),
        (units.VISCOSITY, "15 cSt", "as kinematic_viscosity"),
        (units.TEMPERATURE, 20, '"20 degC" or "20 K"'),
        (units.HEAT_FLUX, "5 W/mm", "not a unit"),
        (units.PRESSURE, "10 mPa", "MPa"),
        (units.SPEED, "3 cmph", "not a unit"),
        (units.POWER, "3 MBtu/h", "not a unit"),
        (units.DENSITY, "1 ton/m3", "not a unit"),
        (units.LENGTH, "3 Mm", "not a unit"),
    ],
)
def test_refusals(kind, raw, words):
    with pytest.raises(CaseError, match=words):
        parse_quantity(raw, kind)


PIECES = [
    *"0123456789 .,-−+*/^()eE×°²⁻%",
    "10",
    "m",
    "s",
    "K",
    "W",
    "kg",
    "C",
    "ft",
    "Pa",
    "cP",
    "pi",
    "nan",
    "dB",
    "Ym",
]


@settings(max_examples=400)
@given(st.text() | st.lists(st.sampled_from(PIECES)).map("".join), st.sampled_from(units.DIMENSIONAL_KINDS))
def test_any_text_is_a_finite_value_or_a_case_error(text, kind):
    for read in (
        lambda: parse_quantity(text, kind),
        lambda: parse_quantity(f"2 {text}", kind),
        lambda: units.parse_unit(text, kind).scale,
    ):
        with contextlib.suppress(CaseError):
            assert math.isfinite(read())
