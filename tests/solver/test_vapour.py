"""A vapour against the analogy, hand balances and CoolProp's humid air. `verify` holds the reference plate."""

import json

import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_bvp
from support import PLATE, changed, example, refusal, solved, typed

import bl_march
from bl_march import similarity

WET = {
    "fluid": {"name": "air"},
    "stream": {"velocity": 2, "temperature": 303.15},
    "vapour": {"name": "water", "relative_humidity": "40 %"},
    "body": {"length": 0.3},
    "wall": {"wet": True, "adiabatic": True},
}
DEW = WET | {"vapour": {"name": "water", "relative_humidity": 0.8}, "wall": {"temperature": 285}}
LIKE_HEAT = PLATE | {"vapour": {"schmidt": 0.7}, "wall": {"temperature": 340, "vapour_fraction": 0.2}}
PIPE = {"body__shape": "pipe", "body__diameter": 0.01}
CHANNEL = {"body__shape": "channel", "body__gap": 0.01}
STILL = {"stream__velocity": 0, "buoyancy__direction": "up"}


def saturated(temperature):
    pressure = PropsSI("P", "T", temperature, "Q", 0, "Water")
    return pressure / (pressure + (101325 - pressure) * PropsSI("M", "Air") / PropsSI("M", "Water"))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        PIPE,
        {"body__shape": "sphere", "body__diameter": 0.1, "body__length": None},
        {"wall__unheated_length": 0.3},
        {"transition__reynolds": 5e4},
        {"transition__x": 0, "wall__roughness": 0.003, "stream__velocity": 20},
        PIPE | {"transition__x": 0, "stream__velocity": 30},
        STILL | {"vapour__molar_mass": 0.018},
    ],
    ids=str,
)
def test_at_equal_diffusivities_it_spreads_as_heat_does(changes):
    result = solved(LIKE_HEAT, **changes)
    assert result.vapour_fraction.values / 0.2 == pytest.approx(
        (result["T"].values - 300) / 40, abs=6e-4
    )  # only T is clipped
    assert result.Sh.values[-1] == pytest.approx(result.Nu.values[-1], rel=1e-6)
    assert float(result.Sh_mean) == pytest.approx(float(result.Nu_mean), rel=1e-3)
    assert float(result.evaporation_rate * result.specific_heat) == pytest.approx(
        float(result.heat_rate) / 160, rel=1e-5
    )
    assert result.v[:, 0].values == pytest.approx(result.mass_flux.values / 1.2)
    assert max(result.vapour_balance, result.energy_balance, result.momentum_balance) < 1e-4


@pytest.mark.parametrize("schmidt", [0.2, 2.5, 1000])
def test_a_trace_without_heat_is_pohlhausens(schmidt):
    result = solved(vapour={"schmidt": schmidt}, wall={"vapour_fraction": 1e-9})
    assert "T" not in result
    assert float(result.Sh[-1] / result.Re_L**0.5) == pytest.approx(similarity.pohlhausen(schmidt).nusselt, rel=1e-6)
    assert float(result.h_mass_mean) == pytest.approx(float(result.evaporation_rate) / (1.2 * 1e-9), rel=1e-6)


@pytest.mark.parametrize(("wall", "stream"), [(0.9, 0), (0, 0.9)])
def test_strong_blowing_and_suction_against_a_boundary_value_solver(wall, stream):
    def ends(low, high):
        return [0.3 * low[0] * (1 - wall) - low[4] * (wall - stream), low[1], low[3] - 1, high[1] - 1, high[3]]

    eta = np.linspace(0, 30, 300)
    guess = np.array([eta - 1 + np.exp(-eta), 1 - np.exp(-eta), np.exp(-eta), np.exp(-eta), -np.exp(-eta)])
    exact = solve_bvp(
        lambda _, y: [y[1], y[2], -y[0] * y[2] / 2, y[4], -0.3 * y[0] * y[4]], ends, eta, guess, tol=1e-9, max_nodes=1e5
    )
    case = {"dimensionless": {"reynolds": 1e4}, "vapour": {"schmidt": 0.6, "mass_fraction": stream}}
    result = solved(case, wall={"vapour_fraction": wall})
    assert [100 * result.mass_flux[-1], 50 * result.cf[-1]] == pytest.approx([-exact.y[0, 0] / 2, exact.y[2, 0]], 2e-6)
    assert "the carrier's own" in result.warnings


def test_the_order_is_two():
    case = changed(LIKE_HEAT, wall__vapour_fraction={"expression": "0.1 + 0.2 * x"})
    fluxes = [float(solved(case, numerics={"nx": n, "ny": n}).mass_flux[-1]) for n in (40, 80, 160)]
    assert np.log2((fluxes[0] - fluxes[1]) / (fluxes[1] - fluxes[2])) == pytest.approx(2, abs=0.15)


@settings(max_examples=12)
@given(st.floats(283, 340), st.floats(0.15, 0.9), st.floats(0.5, 10))
def test_an_insulated_wall_is_just_under_the_wet_bulb(temperature, humidity, speed):
    result = solved(WET, stream__temperature=temperature, vapour__relative_humidity=humidity, stream__velocity=speed)
    bulb = HAPropsSI("B", "T", temperature, "P", 101325, "R", humidity)
    assert float(result.T_wet_bulb) == pytest.approx(bulb, abs=0.06)
    assert 0 < (bulb - result.T_wall_mean) / (temperature - bulb) < 0.08
    assert np.ptp(result.T_wall.values) < 1e-4
    assert float(result.T_wall_max) == pytest.approx(float(result.T_wall_mean), abs=1e-4)
    assert float(result.heat_latent) == pytest.approx(-float(result.heat_rate), rel=1e-5)
    assert result.vapour_fraction_wall.values == pytest.approx(saturated(float(result.T_wall_mean)), rel=1e-5)


def test_water_has_its_published_diffusivity_and_latent_heat():
    result = solved(WET, wall={"wet": True, "temperature": 313.15})
    assert float(result.diffusivity) == pytest.approx(1.87e-10 * 308.15**2.072)
    latent = np.diff([PropsSI("H", "T", 313.15, "Q", quality, "Water") for quality in (0, 1)])[0]
    assert float(result.heat_latent / result.evaporation_rate) == pytest.approx(latent, rel=1e-6)
    assert float(result.T_dew_point) == pytest.approx(HAPropsSI("D", "T", 303.15, "P", 101325, "R", 0.4), abs=0.01)
    assert float(result.heat_supplied) == pytest.approx(float(result.heat_rate + result.heat_latent))
    varying = solved(WET, wall={"wet": True, "temperature": 313.15}, fluid__properties="variable")
    assert float(varying.evaporation_rate) == pytest.approx(float(result.evaporation_rate), rel=2e-3)


def test_below_freezing_water_is_ice():
    result = solved(WET, stream__temperature=268.15, wall={"wet": True, "temperature": 263.15})
    assert float(result.vapour_fraction_wall[0]) == pytest.approx(0.622 * 259.9 / (101325 - 0.378 * 259.9), rel=1e-3)
    assert float(result.heat_latent / result.evaporation_rate) == pytest.approx(2.837e6, rel=2e-3)
    assert solved(WET, stream__temperature=275).T_wall_max < 273


def test_other_vapours_have_fullers_diffusivity():
    result = solved(WET, vapour={"name": "toluene"}, wall={"wet": True, "temperature": 303.15})
    volume, mass = 7 * 15.9 + 8 * 2.31 - 18.3, 2 / (1 / 92.138 + 1 / 28.965)
    by_hand = 1.43e-7 * 303.15**1.75 / (1.01325 * mass**0.5 * (volume ** (1 / 3) + 19.7 ** (1 / 3)) ** 2)
    assert float(result.diffusivity) == pytest.approx(by_hand, rel=1e-4)


def test_pressure_density_and_fraction_say_the_same():
    case = PLATE | {"vapour": {"diffusivity": "6.1e-6 m2/s", "molar_mass": "128.2 g/mol"}, "wall": {"temperature": 320}}
    forms = {"pressure": 500, "density": 500 * 0.1282 / (8.314462618 * 320), "fraction": 64.1 / (64.1 + 2920.44)}
    rates = [float(solved(case, **{f"wall__vapor_{key}": value}).evaporation_rate) for key, value in forms.items()]
    assert rates == pytest.approx([rates[0]] * 3, rel=1e-5)


def test_a_cold_wall_gathers_dew_as_a_wet_one_would_and_a_warm_one_stays_dry():
    cold = solved(DEW)
    assert float(cold.evaporation_rate) == pytest.approx(float(solved(DEW, wall__wet=True).evaporation_rate), rel=1e-6)
    assert cold.evaporation_rate < 0
    warm, dry = solved(DEW, wall__temperature=301), solved(DEW, wall__temperature=301, vapour=None)
    assert not warm.mass_flux.any()
    assert float(warm.heat_rate) == pytest.approx(float(dry.heat_rate), rel=1e-6)


@pytest.mark.parametrize(
    "changes",
    [
        {"wall": {"temperature": {"expression": "303 - 50 * x"}}},
        {"wall": {"temperature": {"expression": "290 + 40 * x"}}},
        {"wall": {"heat_flux": -60}},
        {"wall": {"back": {"temperature": 280, "h": 5}, "layer": [{"thickness": 0.002, "conductivity": 1}]}},
        PIPE | {"wall": {"back": {"temperature": 280, "h": 3}}},
    ],
    ids=str,
)
def test_dew_lies_only_where_the_wall_is_saturated(changes):
    result = solved(DEW, **changes)
    dewy, saturation = result.mass_flux.values < 0, result.vapour_fraction_wall.values / saturated(result.T_wall.values)
    assert dewy.any()
    assert not dewy.all()
    assert (result.mass_flux <= 0).all()
    assert saturation[dewy] == pytest.approx(1, abs=2e-3)
    assert saturation.max() < 1.002
    assert "not met" not in result.warnings
    finer = solved(DEW, numerics={"nx": 800, "ny": 200}, **changes)
    assert float(result.evaporation_rate) == pytest.approx(float(finer.evaporation_rate), rel=1e-3)


def test_a_long_wet_pipe_saturates_its_air():
    result = solved(WET, body__length=12, wall={"wet": True, "temperature": 333.15}, **PIPE)
    inlet, outlet = float(result.vapour_fraction_stream), saturated(333.15)
    assert float(result.vapour_fraction_bulk[-1]) == pytest.approx(outlet, rel=1e-5)
    assert float(result.evaporation_rate / result.mass_flow) == pytest.approx((outlet - inlet) / (1 - outlet), rel=1e-5)
    assert max(result.mass_balance, result.vapour_balance, result.energy_balance, result.momentum_balance) < 1e-5


def test_two_wet_walls_are_a_symmetric_channel():
    wall = {"wet": True, "heat_flux": 800}
    one, two = solved(WET, wall=wall, **CHANNEL), solved(WET, wall=wall, far_wall=wall, **CHANNEL)
    for name in ("evaporation_rate", "heat_latent", "heat_rate", "pressure_drop_outlet", "T_outlet"):
        assert float(two[name]) == pytest.approx(float(one[name]), rel=3e-5), name
    for far, near in (("mass_flux_far_wall", "mass_flux"), ("tau_far_wall", "tau_wall"), ("q_far_wall", "q_wall")):
        assert float(two[far][-1]) == pytest.approx(float(two[near][-1]), rel=1e-5)


def test_across_a_long_channel_it_is_stefans_diffusion():
    walls = {"wall": {"vapour_fraction": 0.3}, "far_wall": {"vapour_fraction": 0.05}}
    end = solved(vapour={"schmidt": 0.6}, body__length=40, **walls, **CHANNEL).isel(x=-1)
    stefan = 1.8e-5 / 0.6 / 0.01 * np.log(0.95 / 0.7)
    assert [float(end.mass_flux), -float(end.mass_flux_far_wall)] == pytest.approx([stefan] * 2, rel=2e-5)


def test_the_vapours_weight_alone_drives_ostrachs_flow():
    case = changed(vapour={"schmidt": 2, "molar_mass": 0.002}, wall={"vapour_fraction": 1e-7}, **STILL)
    end = solved(case).isel(x=-1)
    grashof = 9.80665 * (28.96546 / 2 - 1) * 1e-7 / 1.5e-5**2
    assert float(end.Gr_x) == pytest.approx(grashof, rel=1e-6)
    assert float(end.Sh) == pytest.approx(similarity.ostrach(2).nusselt * grashof**0.25, rel=2e-6)
    assert 'direction = "down"' in refusal(case, vapour__molar_mass=0.1)


def test_a_saturated_stream_takes_nothing_from_an_insulated_wall():
    result = solved(WET, vapour__relative_humidity=1)
    assert [float(result.evaporation_rate), float(result.T_wall_mean)] == pytest.approx([0, 303.15], abs=1e-12)


def test_a_heated_wet_wall_in_still_air_is_dry_at_its_edge_and_says_so():
    result = solved(WET, wall={"wet": True, "heat_flux": 300}, **STILL)
    assert "taken as dry" in result.warnings
    assert float(result.heat_rate + result.heat_latent) == pytest.approx(90, rel=1e-4)
    assert float(result.T_wall_max) == pytest.approx(float(result.T_wall.where(result.mass_flux > 0).max()), abs=3)


def test_a_wet_bulb_thermometer_by_the_whole_bodys_correlations():
    result = solved(WET, body={"shape": "sphere", "diameter": 0.008})
    assert 0 < result.T_wet_bulb - result.T_wall_whole < 0.8
    assert float(result.heat_latent_whole) == pytest.approx(-float(result.heat_rate_whole), rel=1e-6)
    naphthalene = example("naphthalene")
    sherwood = bl_march.correlations.churchill_bernstein(float(naphthalene.Re_L), 2.3)
    by_hand = sherwood * naphthalene.diffusivity * np.pi * 0.2 * 11 * 0.1282 / (8.314462618 * 298.15)
    assert float(naphthalene.evaporation_rate_whole) == pytest.approx(float(by_hand), rel=1e-3)


def test_the_comparison_has_sherwoods_correlation_and_the_analogies():
    result = solved(WET, wall={"wet": True, "temperature": 313.15})
    compared, lewis = bl_march.compare(result), float(result.Sc / result.Pr)
    assert float(compared.Sh_mean_correlation) == pytest.approx(float(0.664 * result.Re_L**0.5 * result.Sc ** (1 / 3)))
    assert float(compared.Sh_mean_chilton_colburn) == pytest.approx(float(result.Sh_mean), rel=0.01)
    assert float(compared.Sh_mean_lewis) == pytest.approx(float(result.Nu_mean) * lewis)
    assert compared.cf_exact.isnull().all()


def test_the_analogy_goes_from_a_loss_of_mass_to_h_and_back():
    bl_march.save(result := example("naphthalene"), "r.nc")
    found = json.loads(typed("analogy", "r.nc", "--mass-loss", "1 g/h", "--json").stdout)
    h_mass = 1e-3 / 3600 / (np.pi * 0.025 * 0.2 * 11 * 0.1282 / (8.314462618 * 298.15))
    by_hand = h_mass * result.density * result.specific_heat * (2.3 / result.Pr) ** (2 / 3)
    assert found["h_mean"] == pytest.approx(float(by_hand), rel=1e-3)
    back = json.loads(typed("analogy", "r.nc", "--h", found["h_mean"], "--json").stdout)
    assert back["evaporation_rate"] == pytest.approx(1e-3 / 3600)


def test_the_summary_says_where_and_how_much():
    bl_march.save(example("misting_window"), "r.nc")
    text = typed("compare", "r.nc").stdout
    assert f"dew {-3.6e6 * float(example('misting_window').evaporation_rate):.3g} g/h" in " ".join(text.split())
    assert all(words in text for words in ("from x = 0.32 m to 0.8 m", "film's own resistance", "mm/day"))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"vapour__relative_humidity": 60}, ("vapour.relative_humidity", '"60 %"')),
        ({"vapour": {"molar_mass": 0.128}, "wall": {"vapour_pressure": 11}}, ("vapour.diffusivity", "vapour.schmidt")),
        ({"vapour": {"name": "naphthalene"}}, ("vapour.name", "wall.vapour_pressure")),
        ({"vapour": None}, ("vapour: missing", "wall.wet")),
        ({"vapour": {"schmidt": 1}}, ("vapour.name", "wall.wet")),
        ({"wall": {"wet": True, "temperature": "100 degC"}}, ("wall.wet", "would boil")),
        ({"wall": {"wet": True, "heat_flux": 1e5}}, ("wall.wet", "would boil")),
        ({"wall__vapour_fraction": 0.1}, ("wall.wet and wall.vapour_fraction",)),
        ({"wall": {"vapour_pressure": "2 bar"}}, ("wall.vapour_pressure", "pure vapour")),
        ({"vapour": {"name": "water", "mass_fraction": 0.2}}, ("vapour.mass_fraction", "fog")),
        ({"stream__temperature": 450}, ("vapour.relative_humidity", "vapour.mass_fraction")),
        ({"wall": {"vapour_fraction": 0.998}}, ("blown off",)),
        (STILL, ("buoyancy.direction", '"down"')),
        (STILL | {"wall": {"wet": True, "heat_flux": 100}}, ("evaporation drives", "wall.temperature")),
        (STILL | {"buoyancy__direction": "down", "wall": {"wet": True, "temperature": 300}}, ("opposite ways",)),
        ({"fluid__name": "water"}, ("wall.wet", "liquid")),
        ({"vapour": {"name": "R410A"}}, ("vapour.diffusivity", "no estimate")),
    ],
    ids=str,
)
def test_refusals(changes, words):
    text = refusal(WET, **changes)
    assert all(each in text for each in words), text


def test_a_vapour_without_heat_takes_the_turbulent_prandtl_number_too():
    # With molecular and turbulent numbers of 1, Reynolds' analogy is exact.
    unheated = PLATE | {"vapour": {"schmidt": 1, "molar_mass": 0.029}, "wall": {"vapour_fraction": 1e-6}}
    result = solved(
        unheated, stream__velocity=30, transition__x=0, model__turbulent_prandtl=1, stream__temperature=None
    )
    assert "heat_rate" not in result
    assert float(result.Sh[-1]) == pytest.approx(float(result.cf[-1] / 2 * result.Re_x[-1]), rel=2e-3)


@pytest.mark.parametrize("name", ["water", "toluene"])
def test_the_diffusivity_falls_with_the_pressure(name):
    case = changed(WET, vapour={"name": name}, wall={"wet": True, "temperature": 303.15})
    assert float(solved(case, stream__pressure=202650).diffusivity) == pytest.approx(
        float(solved(case).diffusivity) / 2
    )


def test_the_lift_is_on_the_streams_own_mixture():
    vapour = {"schmidt": 1, "molar_mass": 0.004, "mass_fraction": 0.1}
    end = solved(vapour=vapour, wall={"vapour_fraction": 0.11}, **STILL).isel(x=-1)
    stream, wall = (share / 4 + (1 - share) / 28.96546 for share in (0.1, 0.11))  # moles in a gram
    assert float(end.Gr_x) == pytest.approx(9.80665 * (wall / stream - 1) / 1.5e-5**2, rel=1e-6)


def test_the_vapours_weight_acts_with_variable_properties_too():
    case = changed(WET, wall={"wet": True, "temperature": 304}, **STILL)
    film, variable = (float(solved(case, fluid__properties=each).evaporation_rate) for each in ("film", "variable"))
    assert variable == pytest.approx(film, rel=0.01)


def test_a_ducts_sherwood_number_is_on_the_bulks_diffusivity():
    end = solved(WET, wall={"wet": True, "temperature": 333.15}, fluid__properties="variable", **PIPE).isel(x=-1)
    assert float(end.Sh) == pytest.approx(float(end.h_mass * 0.01 / (1.87e-10 * end.T_bulk**2.072)), rel=1e-5)


def test_a_ducts_mean_is_the_log_mean_over_its_wet_part():
    result = solved(vapour={"schmidt": 0.7}, wall={"vapour_fraction": 1e-6, "unheated_length": 0.6}, **PIPE)
    units = -np.log(1 - 1e6 * float(result.vapour_fraction_bulk[-1]))
    assert float(result.h_mass_mean) == pytest.approx(units * 3 * 0.01 / (4 * 0.4), rel=1e-3)


def test_the_vapour_on_a_wall_that_has_dried_does_not_ring():
    wall = {"temperature": {"x": [0, 0.1, 0.1, 0.3], "values": [285, 285, 303, 303]}}
    result = solved(DEW, wall=wall, numerics={"nx": 60, "ny": 60, "damping": False})
    assert (np.diff(result.vapour_fraction_wall[result.x > 0.1]) > 0).all()
    assert result.vapour_balance < 1e-5


def test_without_heat_the_latent_heat_is_that_at_the_streams_temperature():
    result = solved(WET, wall={"vapour_fraction": 0.02})
    latent = np.diff([PropsSI("H", "T", 303.15, "Q", quality, "Water") for quality in (0, 1)])[0]
    assert "T" not in result
    assert float(result.heat_latent / result.evaporation_rate) == pytest.approx(latent, rel=1e-6)
