import ht
import numpy as np
import pytest
from scipy.integrate import solve_bvp
from support import CASES, PLATE, example, refusal, solved

import bl_march
from bl_march import similarity
from bl_march.studies.verification.laminar import OSTRACH, buoyant_case

STILL = PLATE | {
    "stream": {"velocity": 0, "temperature": 300},
    "body": {"length": 0.3},
    "buoyancy": {"direction": "up"},
}
WATER = STILL | {"fluid": {"name": "water"}, "body": {"length": 0.05}}
HEATERS = [{"from": 0.05, "to": 0.1, "power": 20}, {"from": 0.2, "to": 0.22, "power": 5}]


@pytest.mark.parametrize("prandtl", OSTRACH)
def test_the_similarity_solution_and_an_honest_estimate(prandtl):
    exact, end = similarity.ostrach(prandtl), solved(buoyant_case(prandtl)).isel(x=-1)
    assert (exact.wall_shear, exact.nusselt) == pytest.approx(OSTRACH[prandtl], rel=1e-6)
    assert abs(end.Nu / exact.nusselt - 1) < end.Nu_error < 1e-6
    assert float(end.u_max) == pytest.approx(exact.velocity(np.linspace(0, 6, 6001)).max(), rel=1e-4)
    assert not {"u_edge", "cf", "Re_x", "St", "Re_L"} & set(end.data_vars)


def test_fluid_that_stops_between_the_wall_s_jet_and_the_stream_is_named():
    case = WATER | {"stream": {"velocity": 0.08, "temperature": 291}, "wall": {"heat_flux": 5700}}
    cylinder = {"shape": "cylinder", "diameter": 0.78}
    with pytest.raises(bl_march.SolverError, match=r"turns back above the wall.*body\.length") as caught:
        solved(case, body=cylinder)
    place = float(str(caught.value).split()[3])
    assert solved(case, body=cylinder | {"length": 0.85 * place}).status == "complete"


def test_second_order_on_a_wall_that_is_not_self_similar():
    case = buoyant_case(0.72, wall={"temperature": {"expression": "301 + x"}})
    errors = [float(solved(case, numerics={"nx": n, "ny": n}).q_wall[-1]) / 1.0790120 - 1 for n in (64, 128, 256)]
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.15)


def test_momentum_gains_what_gravity_gives_and_the_wall_takes():
    """From the stored fields, and not from the solver's own balance."""
    result = solved(buoyant_case(0.7, wall={"heat_flux": 1}))
    buoyancy = np.trapezoid(result["T"].values - 300, result.y.values)
    carried = np.trapezoid(result.u.values[-1] ** 2, result.y.values[-1])
    assert carried + float(result.drag) == pytest.approx(np.trapezoid(buoyancy, result.x.values), rel=2e-3)
    assert max(result.momentum_balance, result.energy_balance) < 1e-6


def test_from_forced_to_free_without_a_jump():
    speeds = np.geomspace(3, 0.002, 12)
    heats = np.array([float(solved(STILL, stream__velocity=speed).heat_rate) for speed in speeds])
    assert 9.81 * 40 / 300 * 0.3 / speeds[-1] ** 2 > 1e4
    assert (np.diff(heats) < 0).all()
    assert heats[-1] == pytest.approx(float(solved(STILL).heat_rate), rel=2e-3)
    assert heats[0] == pytest.approx(float(solved(STILL, stream__velocity=3, buoyancy=None).heat_rate), rel=0.02)


def test_zero_gravity_is_no_buoyancy():
    with_it, without = solved(buoyancy={"direction": "up", "gravity": 0}), solved()
    assert (with_it.heat_rate, with_it.drag, "Gr_x" in with_it) == (without.heat_rate, without.drag, False)


def test_a_slope_takes_its_share_of_gravity_and_a_cold_wall_mirrors_a_warm_one():
    sloping, weaker = solved(STILL, buoyancy={"angle": "30 deg"}), solved(STILL, buoyancy__gravity=9.80665 / 2)
    assert float(sloping.heat_rate) == pytest.approx(float(weaker.heat_rate), rel=1e-6)
    cold = solved(STILL, wall__temperature=260, buoyancy__direction="down")
    assert float(cold.heat_rate) == pytest.approx(-float(solved(STILL).heat_rate), rel=1e-6)


@pytest.mark.parametrize("wall", [{"temperature": 340}, {"heat_flux": 100, "emissivity": 0.5}])
def test_a_layer_starts_behind_an_unheated_length(wall):
    behind, whole = solved(STILL, wall=wall | {"unheated_length": 0.1}), solved(STILL, wall=wall, body__length=0.2)
    assert float(behind.heat_rate) == pytest.approx(float(whole.heat_rate), rel=1e-5)
    assert float(bl_march.at(behind, 0.15).h) == pytest.approx(float(bl_march.at(whole, 0.05).h), rel=1e-5)
    np.testing.assert_allclose(
        *(bl_march.profile(each, x).u.max() for each, x in ((behind, 0.15), (whole, 0.05))), rtol=5e-3
    )
    assert float(bl_march.between(behind, 0, 0.3).heat_rate) == pytest.approx(float(whole.heat_rate), rel=1e-5)


@pytest.mark.parametrize("conductivity", [0.03, 200])
def test_heaters_on_a_solid_in_still_air(conductivity):
    result = solved(
        STILL, wall={"heater": HEATERS, "emissivity": 0.9, "layer": {"thickness": 1e-3, "conductivity": conductivity}}
    )
    assert float(result.heat_rate + result.heat_radiated) == pytest.approx(25, rel=1e-4)
    assert "not met" not in result.warnings


def test_a_sphere_is_marched_to_its_top():
    """The bottom is held against its own similarity equations: f''' + 2 f f'' - f'² + θ = 0, θ'' + 2 Pr f θ' = 0."""

    def slopes(_, z):
        return np.array([z[1], z[2], z[1] ** 2 - 2 * z[0] * z[2] - z[3], z[4], -1.4 * z[0] * z[4]])

    eta = np.linspace(0, 20, 200)
    fading = np.exp(-eta / 2)
    exact = solve_bvp(
        slopes,
        lambda a, b: [a[0], a[1], a[3] - 1, b[1], b[3]],
        eta,
        [1 - fading, fading / 2, 0 * eta, fading, -fading / 2],
        tol=1e-8,
        max_nodes=9999,
    )
    result = solved(buoyant_case(0.7, body={"shape": "sphere", "diameter": 2}))
    assert (result.status, float(result.x[-1])) == ("complete", pytest.approx(np.pi, abs=0.03))
    assert float(result.q_wall[0]) == pytest.approx(-exact.y[4, 0], rel=1e-6)


def test_the_true_density_tends_to_boussinesq_and_a_gas_at_any_heat_to_its_own_law():
    gas = STILL | {"fluid": {"name": "air"}, "wall": {"temperature": 300.5}}
    assert float(solved(gas, fluid__properties="variable").heat_rate) == pytest.approx(
        float(solved(gas).heat_rate), rel=5e-4
    )
    # With ρ μ and Pr constant, Howarth's transformation gives Boussinesq's problem with β = 1/T∞ exactly.
    temperature = np.linspace(250, 950, 701)
    table = {"temperature": temperature, "density": 360 / temperature, "viscosity": 6e-8 * temperature}
    table |= {"conductivity": 0.026 * temperature / 300, "specific_heat": 0.7 * 0.026 / 1.8e-5 + 0 * temperature}
    hot = solved(STILL, fluid={"table": table, "properties": "variable"}, wall__temperature=900)
    assert float(hot.heat_rate) == pytest.approx(float(solved(STILL, wall__temperature=900).heat_rate), rel=1e-4)


def test_water_near_its_densest():
    assert "part of it would rise" in refusal(
        WATER, stream__temperature="1 degC", wall__temperature="10 degC", fluid__properties="variable"
    )
    assert '"variable"' in refusal(
        WATER, stream={"velocity": 0.01, "temperature": "1 degC"}, wall__temperature="10 degC"
    )
    assert "upper edge" in refusal(WATER, stream__temperature="1 degC", wall__temperature="3 degC")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"buoyancy__direction": "down"}, "start from the lower edge"),
        ({"wall": {"heat_flux": -50}}, "start from the upper edge"),
        ({"buoyancy": None}, "[buoyancy]"),
        ({"buoyancy": {"angle": 0}, "wall__unheated_length": 0.01}, "horizontal"),
        ({"buoyancy": {}}, "buoyancy.direction: missing"),
        ({"wall": None}, "only a warm or cold wall"),
        ({"transition__reynolds": 5e5}, "transition.reynolds and stream.velocity = 0"),
        ({"fluid__density": 900}, "fluid.expansion: missing"),
        (
            {"body": {"shape": "sphere", "diameter": 1}, "stream__velocity": 0.01, "buoyancy__direction": "down"},
            "overcomes the stream",
        ),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(STILL, **changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"body__length": 1}, "above 1e9"),
        ({"body__length": 0.01}, "under 1e4"),
        ({"buoyancy": {"angle": "12 deg"}}, "near horizontal"),
        ({"buoyancy": {"angle": 0}, "stream__velocity": 0.1, "wall__unheated_length": 0.01}, "near horizontal"),
        ({"stream__velocity": 30, "transition__x": 0}, "mean flow only"),
    ],
)
def test_warnings(changes, words):
    assert words in solved(STILL, **changes).warnings
    assert solved(STILL).warnings == ""


def test_the_comparison():
    result = solved(STILL)
    both, grashof = bl_march.compare(result), 9.80665 * 40 / 300 * 0.3**3 / 1.5e-5**2
    assert float(result.Gr_x[-1]) == pytest.approx(grashof)
    assert float(both.Nu_mean_exact) == pytest.approx(float(result.Nu_mean), rel=1e-6)
    assert float(both.h_mean_alternative) * 0.3 / 0.026 == pytest.approx(ht.Nu_vertical_plate_Churchill(0.7, grashof))
    flux = bl_march.compare(solved(STILL, wall={"heat_flux": 100}))
    np.testing.assert_allclose(flux.Nu_exact, flux.Nu_marched, rtol=1e-6)
    assert "Churchill" in bl_march.compare(example("bare_pipe")).heat_rate_formula.item()


@pytest.mark.parametrize(("direction", "speed"), [("up", 1e-5), ("up", 0.001), ("down", 0.001), ("down", 0.03)])
def test_a_stream_that_a_heater_s_buoyancy_overwhelms_is_refused_with_a_remedy(direction, speed):
    changes = {"wall__layer": None, "wall__emissivity": None, "buoyancy__direction": direction}
    assert "set stream.velocity = 0" in refusal(CASES / "fanless_board.toml", stream__velocity=speed, **changes)
