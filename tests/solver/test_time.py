"""Warm-up, quenching and duty cycles."""

import pickle
from itertools import pairwise

import numpy as np
import pytest
import xarray as xr
from PIL import Image
from scipy.integrate import solve_ivp
from support import CASES, changed, example, near, refusal, shown, solved, typed

import bl_march
from bl_march import progress
from bl_march.features.transient.ensemble import Ensemble, Spread
from bl_march.features.transient.stepping import advance
from bl_march.simulation.setup.prepare import prepare
from bl_march.simulation.solve import solve_case

GAS = {"density": 1.2, "kinematic_viscosity": 1.5e-5, "conductivity": 0.026, "prandtl": 0.7}
METAL = {"thickness": 2e-3, "conductivity": 1e5, "density": 2500, "specific_heat": 1000}
CAPACITY = 0.3 * 2e-3 * 2500 * 1000
PLATE = {
    "fluid": GAS,
    "stream": {"velocity": 3, "temperature": 300},
    "body": {"length": 0.3},
    "wall": {"power": 100, "emissivity": 0, "layer": [METAL]},
    "time": {"duration": 1200},
}
CONDUCTANCE = 2 * 0.292680 * 0.026 * (3 * 0.3 / 1.5e-5) ** 0.5  # This is Pohlhausen's, for one temperature.
TAU = CAPACITY / CONDUCTANCE
PULSES = {"t": [0, 100, 100], "values": [100, 100, 0], "period": 400}


def test_a_lumped_plate_warms_as_an_exponential():
    result = solved(PLATE, time__duration=12 * TAU)
    exact = 100 / CONDUCTANCE * -np.expm1(-result.time / TAU)
    assert abs(result.T_wall_mean - 300 - exact).max() < result.T_wall_error * exact.max() < 1e-3 * exact.max()
    assert result.time_to_63 == near(TAU, 2e-3) and result.time_to_95 == near(TAU * np.log(20), 5e-3)
    assert result.heat_stored[-1] == near(CAPACITY * exact[-1], 1e-3) and result.energy_balance < 1e-6


def test_the_steps_are_of_second_order():
    run = solve_case(prepare(changed(PLATE, wall__emissivity=1, wall__power=2000)))
    wall, ends = Ensemble(run, 0.0, (Spread(1, 1),) * 2).leader, []
    for count in (8, 16, 32, 64):
        state = wall.state
        for start in np.arange(count) * TAU / count:
            state = advance(wall.system, state, start, TAU / count, 1e-9).states[2]
        ends.append(state[0, -1, 0])
    for coarse, fine in pairwise(np.diff(ends)):
        assert np.log2(coarse / fine) == near(2, 0.05)


def test_a_duty_cycle_reaches_its_periodic_state():
    result = solved(PLATE, wall__power=PULSES, time={"duration": 4400, "outputs": 5})
    peak = 100 / CONDUCTANCE * np.expm1(-100 / TAU) / np.expm1(-400 / TAU)
    assert result.T_wall_peak - 300 == near(peak, 2e-3) and result.time_of_peak == near(4100, 1e-9)
    assert result.T_wall_mean[-1] - 300 == near(peak * np.exp(-300 / TAU), 2e-3)
    assert result.T_wall_peak_low < result.T_wall_peak < result.T_wall_peak_high and result.sizes["time"] == 5


@pytest.mark.parametrize("key", ["stream__temperature", "wall__back__temperature"])
def test_a_ramp_of_a_surrounding_temperature(key):
    behind, ramp = 20 * 0.3, {"t": [0, 20], "values": [26.85, 86.85], "unit": "degC", "t_unit": "min"}
    result = solved(changed(PLATE, wall__power=None, wall__back={"temperature": 300, "h": 20}), **{key: ramp})
    tau, share = (
        CAPACITY / (CONDUCTANCE + behind),
        (CONDUCTANCE if "stream" in key else behind) / (CONDUCTANCE + behind),
    )
    exact = share * 0.05 * (result.time + tau * np.expm1(-result.time / tau))
    assert abs(result.T_wall_mean - 300 - exact).max() < 1e-3 * exact.max()


def test_radiation_to_surroundings_that_step():
    hot = {"t": [0, 300, 300], "values": [300, 300, 900], "unit": "K"}
    result = solved(PLATE, wall__power=None, wall__emissivity=0.8, wall__surroundings=hot)
    gain = lambda _, wall: (0.24 * 5.670374e-8 * (900**4 - wall**4) - CONDUCTANCE * (wall - 300)) / CAPACITY  # noqa: E731
    exact = solve_ivp(gain, (300, 1200), [300.0], rtol=1e-9, dense_output=True).sol(result.time.values.clip(300))[0]
    assert abs(result.T_wall_mean - exact).max() < 0.6


def test_free_convection_weakens_as_the_wall_cools():
    still = changed(PLATE, stream__velocity=0, buoyancy__direction="up", wall__power=None)
    result = solved(still, time={"duration": 6000, "initial_temperature": 380})
    h = float(solved(still, time=None, wall={"temperature": 380}).h_mean)
    exact = 80 * (1 + 0.3 * h * result.time / (4 * CAPACITY)) ** -4
    assert abs(result.T_wall_mean - 300 - exact).max() < 0.08
    assert result.drag[-1] / result.drag[0] == near((exact[-1] / 80) ** 0.75, 0.01)


ALUMINIUM = METAL | {"conductivity": 100}


@pytest.mark.parametrize(
    "changes",
    [
        {"fluid": {"name": "T66"}, "stream__velocity": 0.3, "wall__power": 3000},
        {"stream__velocity": 0.2, "buoyancy__direction": "up", "wall__emissivity": 0.9},
        {"wall__back": {"temperature": 280, "velocity": 0}},
        {"wall__back": {"temperature": 350}},
        {"stream__velocity": 40, "transition__reynolds": 3e5},
        {"body": {"shape": "pipe", "diameter": 0.005, "length": 0.3, "inlet": "developed"}, "wall__power": 1},
        {
            "body": {"shape": "annulus", "diameter": 0.015, "inner_diameter": 0.01, "length": 0.3},
            "wall__emissivity": None,
        },
        {"body": {"shape": "rod", "diameter": 0.004, "length": 0.3}, "wall__power": 3},
        {"body": {"shape": "cylinder", "diameter": 0.02, "sides": 2}, "wall__emissivity": 0.8},
    ],
)
def test_a_long_history_ends_in_the_steady_result(changes):
    case = changed(PLATE, wall__layer=[ALUMINIUM], time__duration=3e4, **changes)
    result, steady = solved(case), solved(case, time=None)
    names = {"T_wall_whole"} & set(steady) or {"T_wall", "T_wall_max", "T", "T_bulk", "T_back"} & set(steady)
    for name in names:
        end = result[name][-1].interp(x=steady.x) if "x" in steady[name].dims else result[name][-1]
        if end.shape == steady[name].shape and name != "T":
            assert abs(end.values - steady[name].values)[..., None].max() < 2e-3 * abs(steady.T_wall - 300).max(), name
    assert result.T_wall_peak - 300 < 1.002 * (result.T_wall_max[-1] - 300)  # Nothing overshoots.
    assert "final wall" in shown(result) and "heat stored" in shown(result, "--full")


def test_a_quenched_sphere_is_set_beside_its_correlation_at_a_like_temperature():
    ball = {"shape": "sphere", "diameter": 0.025}
    case = changed(PLATE, body=ball, stream__velocity=0, buoyancy__direction="up", wall__power=None)
    result = solved(case, time={"duration": 600, "initial_temperature": 500})
    steady = solved(case, time=None, wall={"temperature": 500})
    assert result.heat_rate_whole[0] == near(steady.heat_rate_whole, 1e-3)
    assert result.heat_rate[0] == near(steady.heat_rate, 0.05)


def test_narrow_parts_warm_to_the_steady_board():
    part = {"name": "U1", "from": 0.02, "to": 0.04, "left": 0.01, "right": 0.03, "power": 2, "resistance": 3}
    case = changed(CASES / "pulsed_board.toml", wall__heater=[part], time={"duration": 2000, "outputs": [0.05]})
    result, steady = solved(case), solved(case, time=None)
    for name in ("T_wall_max", "T_junction", "T_heater_max"):
        assert abs(result[name][-1] - steady[name]).max() < 0.005 * (steady.T_wall_max - steady.T_stream)
    # At first the part lies on a half-space.
    early = 2 * (2 / 4e-4) * (0.05 / (np.pi * 0.3 * 2200 * 900)) ** 0.5
    assert result.T_wall_max[0] - result.T_stream == near(early, 0.05)


def test_one_time_of_a_result_serves_as_a_result():
    now = example("quenched_plate").sel(time=450)
    assert bl_march.between(now, 0, 0.3).heat_rate == near(now.heat_rate, 3e-3)
    across = bl_march.profile(now, 0.2)
    assert across["T"][0] == near(bl_march.at(now, 0.2).T_wall, 1e-4)
    slope = (across["T"][0] - across["T"][1]) / across.y[1]
    assert now.conductivity * slope == near(bl_march.at(now, 0.2).q_wall, 0.01)


def test_a_long_pipe_warns_of_its_delay():
    pipe = {"shape": "pipe", "diameter": 0.02, "length": 20}
    result = solved(PLATE, fluid={"name": "water"}, stream__velocity=0.05, body=pipe, time__duration=600)
    assert "needs about 400 s to pass through the duct" in result.warnings
    assert result.T_outlet_low.sel(time=300) <= 300.01 < result.T_outlet.sel(time=300)
    cold = {"duration": 600, "initial_temperature": 290}
    result = solved(PLATE, fluid={"name": "water"}, stream__velocity=0.05, body=pipe, wall__power=None, time=cold)
    assert result.T_outlet_low.sel(time=300) <= 290.01


def test_find_gives_the_time_to_a_temperature_and_the_greatest_pulse():
    found = bl_march.find(PLATE, "time.duration", {"T_wall_max": 320})
    assert found.found == near(-TAU * np.log1p(-20 * CONDUCTANCE / 100), 3e-3)
    pulse = changed(PLATE, wall__power=PULSES, time={"duration": 400, "outputs": 2})
    found = bl_march.find(pulse, "wall.power", {"T_wall_peak": 320})
    assert found.found == near(20 * CONDUCTANCE / -np.expm1(-100 / TAU), 3e-3)
    assert found.time_of_peak == 100


def test_a_schedule_from_a_file_is_stored_with_the_result(tmp_path):
    (tmp_path / "load.csv").write_text("time [min],power [kW]\n0,0.1\n5,0.1\n5,0\n")
    result = solved(PLATE, wall__power={"file": str(tmp_path / "load.csv")})
    assert result.time_of_peak == 300 and result.heat_supplied.sel(time=300) == near(100, 1e-4)
    xr.testing.assert_allclose(bl_march.solve(result).T_wall, result.T_wall)
    assert pickle.loads(pickle.dumps(bl_march.load_case(result).wall.power)).at(200) == 100


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"wall__layer": [{"thickness": 1e-3, "conductivity": 1}]}, "wall.layer.1.density: missing"),
        ({"wall__layer": None}, "wall.layer: missing"),
        ({"wall__power": {"t": [0, 5, 3], "values": [1, 2, 3]}}, "falls after 5 s"),
        ({"wall__power": PULSES, "time__duration": 4e8}, "limit is 20,000"),
        ({"wall__power": PULSES | {"period": 50}}, "past the period"),
        ({"wall__power": PULSES, "time": None}, "a schedule needs [time]"),
        ({"time__outputs": [5000]}, "time.outputs"),
        ({"fluid": {"name": "air", "properties": "variable"}}, "time and fluid.properties"),
        ({"fluid": {"name": "water"}, "stream__velocity": 0.05, "wall__power": 3e4}, "That is by t ="),
        ({"wall__power": -1e5}, "absolute zero"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(PLATE, **changes)


def test_the_summary_leads_with_the_peak():
    lines = shown(example("pulsed_board")).splitlines()
    assert "peak wall" in lines[1] and "at t = 250 s" in lines[1] and "final wall" in lines[2]


def test_progress_is_reported():
    shares, reset = [], progress.listener.set(lambda task, share: "time" in task and shares.append(share))
    solved(PLATE)
    progress.listener.reset(reset)
    assert shares == sorted(shares) and shares[-1] == 1 and len(shares) > 10


def test_the_files_of_a_history(tmp_path):
    result, path = solved(PLATE, time__outputs=4), tmp_path / "plate.nc"
    bl_march.save(result, path)
    assert xr.load_dataset(path).T_wall.dims == ("time", "x")
    typed("export", path)
    typed("export", path, "-o", tmp_path / "plate.pvd")
    typed("plot", path, "-o", tmp_path / "plate.gif")
    rows = (tmp_path / "plate-history.csv").read_text(encoding="utf-8").splitlines()
    assert len(rows) == 5 and rows[0].startswith("time [s]") and Image.open(tmp_path / "plate.gif").n_frames == 4
    assert 'timestep="1200" file="plate-0003.vts"' in (tmp_path / "plate.pvd").read_text(encoding="utf-8")
