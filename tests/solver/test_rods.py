"""Layers that are thick against their body, and walls that move."""

import numpy as np
import pytest
from scipy.integrate import simpson, solve_ivp
from support import CASES, example, solved

import bl_march

FLUID = {"density": 1.2, "kinematic_viscosity": 1.5e-5, "conductivity": 0.026, "prandtl": 0.7}
SHEET = {
    "fluid": FLUID,
    "stream": {"velocity": 1, "temperature": 300},
    "body": {"length": 2},
    "wall": {
        "velocity": 1,
        "feed_temperature": 400,
        "layer": [{"thickness": 2e-5, "conductivity": 0.5, "density": 1000, "specific_heat": 1000}],
    },
}


def scaled(changes):
    return bl_march.solve(bl_march.load_case({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}}, changes))


def sheet(changes):
    return bl_march.solve(bl_march.load_case(SHEET, changes))


def test_a_thick_rod_has_seban_and_bonds_first_correction():
    end = scaled({"body": {"shape": "rod", "diameter": 4}}).isel(x=-1)  # √(νx/U) is 0.005 radii
    assert float(end.cf) * 50 / 0.33205734 - 1 == pytest.approx(2.09 * 0.005, rel=0.01)


@pytest.mark.parametrize(
    "changes", [{}, {"wall.velocity": 0.5}, {"wall.velocity": 1, "stream.velocity": 0}, {"transition.x": 0.1}]
)
def test_a_rods_profiles_carry_its_drag_and_heat(changes):
    result = scaled({"body": {"shape": "rod", "diameter": 0.02}} | changes)
    end = result.isel(x=-1)
    rings = 2 * np.pi * (0.01 + end.y) * end.u * result.density
    assert simpson(rings * (end.u_edge - end.u), x=end.y) == pytest.approx(float(result.drag), rel=3e-3)
    assert simpson(rings * end["T"], x=end.y) * float(result.specific_heat) == pytest.approx(
        float(result.heat_rate), rel=3e-3
    )


def test_the_flow_out_of_a_rods_layer_is_its_displacements_growth():
    result = scaled({"body": {"shape": "rod", "diameter": 0.02}})
    growth = np.gradient(result.displacement_thickness, result.x)
    outflow = (result.v * (1 + result.y / 0.01)).isel(eta=-1)
    np.testing.assert_allclose(outflow[20:-1], growth[20:-1], rtol=0.01)


def test_a_hot_upright_wire_gains_as_published():
    def heat(body):
        case = {"fluid": FLUID, "stream": {"velocity": 0, "temperature": 300}, "wall": {"temperature": 330}}
        return bl_march.solve(case | {"body": body | {"length": 0.3}, "buoyancy": {"direction": "up"}})

    plate, rod = heat({}), heat({"shape": "rod", "diameter": 0.01})
    # Cebeci's (1974) results at Pr = 0.72, as Popiel fitted them.
    curvature = 32**0.5 * 30 * float(plate.Ra_L / 0.7) ** -0.25
    assert float(rod.h_mean / plate.h_mean) == pytest.approx(1 + 0.3 * curvature**0.909, rel=0.02)


@pytest.mark.parametrize(("diameter", "direction"), [(3e-4, "up"), (4e-3, "down")])
def test_the_stream_round_a_buoyant_rod_keeps_its_momentum(diameter, direction):
    wire = {"stream": {"velocity": 3, "temperature": 300}, "body": {"shape": "rod", "length": 1, "diameter": diameter}}
    result = bl_march.solve(wire | {"fluid": FLUID, "wall": {"temperature": 330}, "buoyancy": {"direction": direction}})
    assert result.momentum_balance < 1e-7
    assert "not met" not in result.warnings


def test_auto_gives_a_needle_its_curvature():
    needle = {"body": {"shape": "revolution", "radius": {"expression": "0.005 * sqrt(x)"}}}
    plain, chosen = scaled(needle), scaled(needle | {"model.auto": True})
    assert "model.transverse_curvature" in plain.warnings
    assert "transverse_curvature = true" in chosen.auto
    assert chosen.drag > 1.5 * plain.drag
    assert np.ptp((chosen.cf * np.sqrt(chosen.Re_x))[chosen.x > 0.01].values) < 1e-3  # a paraboloid's layer is similar
    blunt = {"body": {"shape": "revolution", "radius": 5}, "model.auto": True}
    assert scaled(blunt).auto == ""


def test_a_body_of_one_radius_is_a_rod():
    rod = scaled({"body": {"shape": "rod", "diameter": 0.02}})
    body = scaled({"body": {"shape": "revolution", "radius": 0.01}, "model.transverse_curvature": True})
    assert float(body.heat_rate) == pytest.approx(float(rod.heat_rate), rel=1e-6)


def test_cranes_profile_is_exponential():
    result = scaled({"stream.velocity": 0, "wall.velocity": {"expression": "x"}})
    end = result.isel(x=-1)
    np.testing.assert_allclose(end.u, np.exp(-100 * end.y), atol=2e-5)
    np.testing.assert_allclose(end.v, np.expm1(-100 * end.y) / 100, atol=1e-6)
    assert float(result.drag) == pytest.approx(-1 / 200, rel=1e-6)


def test_cranes_sheet_with_suction_and_a_rising_temperature():
    result = scaled(
        {"stream.velocity": 0, "dimensionless.prandtl": 1}
        | {"wall": {"velocity": {"expression": "x"}, "normal_velocity": -0.01, "temperature": {"expression": "x"}}}
    )
    decay = (1 + 5**0.5) / 2  # at Pr = 1, T is as u
    np.testing.assert_allclose([-50 * result.cf[-1], result.Nu[-1] / 100], decay, rtol=3e-6)
    assert max(result.momentum_balance, result.energy_balance) < 1e-6


def test_a_wall_that_moves_with_the_stream_heats_a_plug():
    result = scaled({"wall.velocity": 1})
    assert float(result.drag) == pytest.approx(0, abs=1e-12)
    assert float(result.Nu[-1]) == pytest.approx(100 * (0.7 / np.pi) ** 0.5, rel=1e-6)
    assert result.warnings == ""


def test_the_groups_are_on_the_larger_speed():
    result = scaled({"wall.velocity": 3})
    assert (float(result.Re_L), float(result.Re_x[-1]), float(result.u_wall[-1])) == pytest.approx((3e4, 3e4, 3))
    assert float(result.cf[-1]) == pytest.approx(2 * float(result.tau_wall[-1]) / 9)
    assert result.drag < 0


@pytest.mark.parametrize("model", ["cebeci-smith", "spalart-allmaras"])
def test_a_turbulent_sheet_has_a_plates_friction_at_the_same_deficit(model):
    turbulent = {"dimensionless.reynolds": 1e7, "transition.x": 0, "model.turbulence": model}
    moving, plate = scaled(turbulent | {"stream.velocity": 0, "wall.velocity": 1}), scaled(turbulent)
    end = moving.isel(x=-1)
    lag = simpson(end.u, x=end.y)  # δ*, as the wall sees it
    # Its log law is the same; its wake is weaker or stronger.
    assert -float(end.cf) == pytest.approx(
        np.interp(lag, plate.displacement_thickness, plate.cf, right=float(plate.cf[-1])), rel=0.2
    )
    plus = end.y / end.viscous_length
    assert np.interp(100, plus, (1 - end.u) / end.friction_velocity) == pytest.approx(np.log(100) / 0.41 + 5, rel=0.04)


def test_a_thin_sheet_in_a_plug_flow_cools_as_theory_has_it():
    from scipy.special import erfcx

    result = sheet({})
    # A well-mixed slab in touch with a half space, for the time x / U.
    time = np.array([0.2, 1, 2])
    exact = 100 * erfcx(np.sqrt(0.026 * 1.2 * float(result.specific_heat) * time) / 20)
    np.testing.assert_allclose(bl_march.at(result, time).T_wall - 300, exact, rtol=3e-4)
    assert float(result.T_outlet) - 300 == pytest.approx(exact[-1], rel=3e-4)
    assert float(result.heat_released) == pytest.approx(20 * (100 - exact[-1]), rel=3e-4)
    assert float(result.heat_rate) == pytest.approx(float(result.heat_released), rel=1e-4)


def test_a_thick_sheet_keeps_its_contact_temperature():
    layer = {"thickness": 0.02, "conductivity": 0.03, "density": 10, "specific_heat": 1000}
    result = sheet({"wall.layer": [layer]})
    share = 1 / (1 + np.sqrt(0.026 * 1.2 * float(result.specific_heat) / 300))  # by the two effusivities
    np.testing.assert_allclose(bl_march.at(result, [0.5, 1.5]).T_wall - 300, 100 * share, rtol=1e-3)


def test_a_fibre_cools_by_what_its_own_fluxes_take():
    result = example("glass_fibre")
    capacity = 2200 * 1000 * 5 * 62.5e-6 / 2  # for a unit of its surface

    def cooling(x, _):
        at = bl_march.at(result, x)
        return [-float(at.q_wall + at.q_radiation) / capacity]

    at = bl_march.at(result, 0.2)
    start = float(at.T_wall + (at.q_wall + at.q_radiation) * 62.5e-6 / (4 * 1.7))  # the mean of a parabola
    assert solve_ivp(cooling, (0.2, 2), [start], rtol=1e-4).y[0, -1] == pytest.approx(float(result.T_outlet), abs=0.5)
    lost = float(result.heat_rate + result.heat_radiated)
    assert lost == pytest.approx(capacity * np.pi * 125e-6 * (1273.15 - float(result.T_outlet)), rel=1e-3)


def test_find_gives_the_length_that_cools_a_sheet():
    result = bl_march.find(CASES / "polymer_sheet.toml", "body.length", {"T_outlet": "120 degC"})
    assert float(result.T_outlet) == pytest.approx(393.15, abs=0.1)
    assert float(result.heat_supplied) == pytest.approx(1050 * 1900 * 5e-4 * 0.2 * 80, rel=2e-3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"wall.velocity": -1}, "against the stream"),
        ({"wall.velocity": None}, "moving wall's layers"),
        ({"wall.velocity": {"expression": "1 + x"}}, "cannot stretch"),
        ({"wall.layer.1.density": None}, "layer.1.density: missing"),
        ({"stream.velocity": 0, "buoyancy.direction": "down"}, "the other"),
        ({"body": {"shape": "rod", "length": 1, "diameter": 1e-5}}, "inside a radius"),
        ({"body": {"shape": "rod", "length": 1}}, "body.diameter: missing"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(bl_march.CaseError, match=words):
        sheet(changes)


def test_backflow_above_a_moving_wall_is_named():
    with pytest.raises(bl_march.SolverError, match="turns back above the moving wall"):
        scaled({"wall.velocity": 0.05, "stream.edge_velocity": {"expression": "1 - 0.8 * x"}})


@pytest.mark.parametrize(("body", "speed"), [({}, 0.1), ({"shape": "rod", "diameter": 0.05}, 0.002)])
def test_fluid_that_buoyancy_stops_above_a_moving_wall_is_named(body, speed):
    changes = {"stream__velocity": 0.6, "wall__velocity": speed, "buoyancy__direction": "down"}
    with pytest.raises(bl_march.SolverError, match=r"turns back above the moving wall.*buoyancy") as caught:
        solved(body=body | {"length": 1}, **changes)
    place = float(str(caught.value).split()[3])
    assert solved(body=body | {"length": 0.9 * place}, **changes).status == "complete"


def test_a_held_wall_that_warms_along_a_plug():
    result = scaled({"wall": {"velocity": 1, "temperature": {"expression": "1 + x"}}})
    assert float(result.q_wall[-1]) == pytest.approx(3 * 100 * (0.7 / np.pi) ** 0.5, rel=3e-6)


def test_a_cone_feels_only_the_curvature_across_its_surface():
    def friction(sine):
        reynolds = 300 * (1 - sine**2) / sine**2  # the same cos φ √(νx/U) / r
        body = {"shape": "revolution", "radius": {"expression": f"{sine} * x"}}
        end = scaled({"body": body, "model.transverse_curvature": True, "dimensionless.reynolds": reynolds}).isel(x=-1)
        return float(end.cf * np.sqrt(end.Re_x))

    assert friction(0.1) == pytest.approx(friction(0.8), rel=1e-5)
