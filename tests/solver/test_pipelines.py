"""Pipelines, exchangers and cooling passages, as an engineer checks them."""

import fluids
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from support import CASES, changed, example, near, refusal, shown, solved

import bl_march
from bl_march.studies.verification.pipelines import rectangle_case

EXCHANGER, CHILLED = CASES / "counterflow_exchanger.toml", CASES / "chilled_pipe.toml"


def line(fluid, flow, temperature, pressure, diameter, length, h=0.0):
    return {
        "fluid": {"name": fluid},
        "stream": {"mass_flow": flow, "temperature": temperature, "pressure": pressure},
        "body": {"shape": "pipe", "diameter": diameter, "length": length},
        "wall": {"roughness": 4.5e-5, "back": {"temperature": 281, "h": h}},
        "model": {"auto": True},
    }


def stepped(fluid, flow, temperature, pressure, diameter, length, h=0.0, steps=100):
    """Step CoolProp's enthalpy along the line with Colebrook's friction. Return the outlet's T and p."""
    flux, dx = flow / (np.pi * diameter**2 / 4), length / steps
    now = np.array([temperature, pressure, 1 / PropsSI("D", "T", temperature, "P", pressure, fluid)])
    total = PropsSI("H", "T", temperature, "P", pressure, fluid) + (flux * now[2]) ** 2 / 2
    for _ in range(steps):
        then = now.copy()
        for _ in range(3):
            middle = (now + then) / 2
            viscosity = PropsSI("V", "T", middle[0], "P", middle[1], fluid)
            friction = fluids.friction_factor(flux * diameter / viscosity, 4.5e-5 / diameter)
            then[1] = now[1] - flux**2 * (friction * dx / diameter * middle[2] / 2 + then[2] - now[2])
            after = total - h * np.pi * diameter * dx * (middle[0] - 281) / flow
            then[0] = PropsSI("T", "H", after - (flux * then[2]) ** 2 / 2, "P", then[1], fluid)
            then[2] = 1 / PropsSI("D", "T", then[0], "P", then[1], fluid)
        now, total = then, after
    return now[:2]


@pytest.mark.parametrize(
    "given",
    [
        ("methane", 15, 283, 70e5, 0.25, 40e3, 2),
        ("CO2", 30, 303, 150e5, 0.15, 20e3, 2),
        ("water", 20, 330, 50e5, 0.1, 4e3),
    ],
)
def test_a_line_against_stepping_the_enthalpy(given):
    result, (temperature, pressure) = solved(line(*given)), stepped(*given)
    assert abs(result.T_outlet - temperature) < 0.3
    assert result.pressure_drop_outlet == near(given[3] - pressure, 0.05)


def test_an_insulated_gas_line_conserves_its_total_enthalpy():
    result = solved(line("air", 0.3, 350, 8e5, 0.0266, 16))
    flux = 0.3 / (np.pi * 0.0266**2 / 4)
    ends = [("T", 350, "P", 8e5, "air"), ("T", float(result.T_outlet), "P", float(result.p_outlet), "air")]
    first, last = (PropsSI("H", *end) + (flux / PropsSI("D", *end)) ** 2 / 2 for end in ends)
    assert result.p_outlet < 5e5 and abs(first - last) < 20
    assert result.u_edge[-1] > flux / PropsSI("D", *ends[1])


def test_auto_lets_the_gas_thin_in_a_case_without_heat():
    case = changed(line("air", 0.12, 303, 8e5, 0.0266, 60), wall__back=None)
    assert solved(case).pressure_drop_outlet == near(8e5 - stepped("air", 0.12, 303, 8e5, 0.0266, 60)[1], 0.05)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (("air", 0.3, 350, 8e5, 0.0266, 60), "choke at about x = 21 m"),
        (("water", 20, 450, 20e5, 0.1, 4e3), "flash at x = 17"),
    ],
)
def test_choking_and_flashing_are_refused_with_the_place(given, words):
    assert words in refusal(line(*given))


@pytest.mark.parametrize(("direction", "watts"), [("counter", 46500), ("parallel", 37900)])
def test_the_two_streams_exchange_the_same_heat(direction, watts):
    result = solved(EXCHANGER, wall__back__direction=direction)
    outlet, inlet = (PropsSI("H", "T", each, "P", 101325, "water") for each in (float(result.T_back_outlet), 288.15))
    assert -result.heat_rate == near(watts, 0.02) and -result.heat_rate == near(0.3 * (outlet - inlet), 1e-3)
    assert abs(result.T_back_bulk[-1 if direction == "counter" else 0] - 288.15) < 0.02


def test_find_sizes_an_exchanger():
    found = bl_march.find(EXCHANGER, "body.length", {"T_back_outlet": "55 degC"})
    assert 12 < found.found < 16 and abs(found.T_back_outlet - 328.15) < 0.1


def test_a_back_without_a_direction_keeps_its_temperature_and_gives_the_remedy():
    result = solved(EXCHANGER, wall__back={"fluid": "water", "velocity": 0.956, "temperature": 288.15})
    assert result.heat_rate == near(-55500, 0.02) and result.heat_rate_high > -37900
    assert {"wall.back.direction": "counter"} in [each.remedy for each in bl_march.diagnostics(result)]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"wall__back__direction": None}, "wall.back.direction: missing"),
        ({"wall__back__mass_flow": None}, "wall.back.mass_flow: missing"),
        ({"wall__back__velocity": 1}, "contradict"),
        ({"body": {"shape": "pipe", "diameter": 0.02, "length": 1}}, "wall.back.h: missing"),
        ({"stream__temperature": 420, "stream__pressure": 1e6, "wall__back__mass_flow": 0.05}, "would boil"),
    ],
)
def test_refusals_of_a_second_stream(changes, words):
    assert words in refusal(EXCHANGER, **changes)


def test_the_dew_point_and_the_insulation_that_avoids_it():
    result = example("chilled_pipe")
    dew_point = PropsSI("T", "P", 0.75 * PropsSI("P", "T", 303.15, "Q", 0, "water"), "Q", 0, "water")
    assert abs(result.T_back_dew_point - dew_point) < 0.05
    assert result.dew_margin == near(result.T_outer_min - result.T_back_dew_point, 1e-9) and "stays dry" in shown(
        result
    )
    found = bl_march.find(CHILLED, "wall.layer.1.thickness", {"dew_margin": "1.8 degF"})
    assert abs(found.dew_margin - 1) < 0.02
    assert "sweats" in solved(CHILLED, wall__back__relative_humidity=0.95).warnings


def test_humidity_in_a_liquid_points_to_the_back():
    assert "wall.back.relative_humidity" in refusal(CHILLED, vapour={"name": "water", "relative_humidity": 0.85})


def test_fittings_add_to_the_drop_and_to_the_power():
    result, plain = example("chilled_pipe"), solved(CHILLED, body__minor_losses=0)
    minor = 4.5 * result.density * result.u_stream**2 / 2
    assert result.pressure_drop_minor == near(minor, 1e-3)
    assert result.pressure_drop_outlet - plain.pressure_drop_outlet == near(minor, 1e-3)
    assert result.pumping_power - plain.pumping_power == near(minor * 20e-3 / 60, 1e-3)


@pytest.mark.parametrize(("flow", "kilograms"), [("100 Nm³/h", 100 * 1.2931 / 3600), ("60 scfm", 0.0283168 * 1.2232)])
def test_standard_flows_are_amounts_of_gas(flow, kilograms):
    result = solved(line("air", None, 320, 8e5, 0.05, 1), stream__volume_flow=flow)
    assert result.mass_flow == near(kilograms, 1e-3) and "at 0 °C" in shown(result)
    assert bl_march.solve(result).mass_flow == near(result.mass_flow, 1e-9)
    assert "for a gas" in refusal(line("water", None, 320, 8e5, 0.05, 1), stream__volume_flow=flow)


def test_a_liner_lies_round_the_gas():
    tube = {"shape": "revolution", "internal": True, "length": 0.5, "radius": 0.01}
    wall = {"layer": [{"thickness": 0.01, "conductivity": 0.05}], "back": {"temperature": 350}}
    middle = bl_march.at(solved(body=tube, wall=wall), 0.25)
    assert middle.q_wall == near((350 - middle.T_wall) * 0.05 / (0.01 * np.log(2)), 5e-3)


def test_a_nozzles_peaks_are_at_its_throat():
    result = example("nozzle_liner")
    assert abs(result.x_q_wall_max - 0.1) < 0.01 and abs(result.x_T_wall_max - 0.1) < 0.01
    throat = result.sel(x=slice(0.05, 0.15))
    assert result.q_wall_max == near(throat.q_wall.min(), 0.01) and abs(result.T_wall_max - throat.T_wall.max()) < 2


@pytest.mark.parametrize("aspect", [1, 0.3, 0.1, 0.02])
@pytest.mark.parametrize("length", [0.002, 0.05])
def test_a_rectangle_with_a_uniform_inlet_against_muzychka_and_yovanovich(aspect, length):
    result, stretch = solved(rectangle_case(aspect, length, inlet="uniform")), (1 + aspect) / (2 * aspect**0.5)
    friction = 12 / (aspect**0.5 * (1 + aspect) * (1 - 192 * aspect / np.pi**5 * np.tanh(np.pi / (2 * aspect))))
    z, m = length / stretch**2, 2.27 + 1.65 * 0.7 ** (1 / 3)
    plate = 2 * 0.564 / (1 + (1.664 * 0.7 ** (1 / 6)) ** 4.5) ** (2 / 9) / z**0.5
    graetz = (
        (0.6135 * (friction / z) ** (1 / 3)) ** 5 + (3.24 * friction / (8 * np.pi**0.5 * aspect**0.1)) ** 5
    ) ** 0.2
    assert result.Nu_mean == near((plate**m + graetz**m) ** (1 / m) / stretch, 0.1)
    assert result.pressure_drop_outlet == near(
        1.4 * length * np.hypot(3.44 / (0.7 * length) ** 0.5, friction / stretch), 0.1
    )
