"""Advice that works, and an `auto` that behaves like nature."""

import runpy
import sys

import numpy as np
import pytest
from support import ROOT, changed, solved

import bl_march

sys.path.append(str(ROOT / "benchmarks"))
drawn = runpy.run_path(ROOT / "benchmarks" / "random_cases.py")["drawn"]
WATER = {
    "fluid": {"name": "water"},
    "stream": {"velocity": 1, "temperature": "20 degC"},
    "body": {"length": 0.8},
    "wall": {"temperature": "40 degC"},
    "model": {"auto": True},
}


@pytest.mark.parametrize("seed", range(40))
def test_each_remedy_is_accepted_is_new_and_removes_its_warning(seed):
    try:
        result = bl_march.solve(changed(drawn(seed), **({"model__auto": True} if seed % 3 == 0 else {})))
    except bl_march.CaseError:
        return  # A few random cases boil.
    assert seed % 3 or "auto = true" not in result.warnings
    for each in (each for each in bl_march.diagnostics(result) if each.remedy):
        mended = bl_march.solve(bl_march.load_case(result, each.remedy))
        assert mended.case != result.case
        assert each.code not in [other.code for other in bl_march.diagnostics(mended)]


@pytest.mark.parametrize("seed", range(8))
def test_more_stream_turbulence_never_gives_less_heat(seed):
    random = np.random.default_rng(seed)
    bodies = {"length": 0.8}, {"shape": "wedge", "exponent": 0.2, "length": 0.8}
    bodies += ({"shape": "airfoil", "coordinates": "NACA 0012", "chord": 0.8},)
    changes = {"body": bodies[seed % 3], "stream__velocity": random.uniform(0.3, 2)}
    if seed % 2:
        changes |= {"fluid__name": "air", "stream__velocity": 15 * changes["stream__velocity"]}
    intensities = 0.002, 0.01, 0.0101, *np.sort(random.uniform(0.011, 0.06, 3))
    heat = np.array([solved(WATER, **changes, stream__turbulence_intensity=each).heat_rate for each in intensities])
    assert (np.diff(heat) > -2e-3 * heat[1:]).all()  # The default tolerance of a turbulent layer is 1e-3.


@pytest.mark.parametrize("key", ["stream__velocity", "body__length"])
def test_a_faster_stream_or_a_longer_plate_never_gives_less_heat(key):
    heat = [solved(WATER, **{key: each}).heat_rate for each in np.geomspace(0.3, 1.5, 9)]
    assert (np.diff(heat) > 0).all()


def test_a_supersonic_gas_has_variable_properties():
    stream = {"mach": 3, "temperature": 220, "pressure": "10 kPa"}
    case = {"fluid": {"name": "air"}, "stream": stream, "body": {"length": 0.1}, "wall": {"adiabatic": True}}
    result = solved(case)
    assert (float(result.shape_factor[-1]), float(result.cf[-1])) == pytest.approx((8.38, 6.19e-4), rel=2e-3)
    assert float(solved(case, model__auto=True).drag) == pytest.approx(14.1, rel=0.01)
    assert "fast_gas_constant_density" in solved(case, fluid__properties="film").diagnostics
    assert solved(case, stream__mach=0.5, model__auto=True).properties == "variable"


def test_suction_that_stabilises_a_layer_is_respected():
    case = {"dimensionless": {"reynolds": 2e6}, "model": {"auto": True}}
    onsets = [solved(case, wall__normal_velocity=-each).x_transition.fillna(1) for each in (0, 5e-5, 1e-4, 3e-4, 3e-3)]
    assert onsets[0] == pytest.approx(0.25)
    assert (np.diff(onsets) >= 0).all()
    assert onsets[0] < onsets[2] < onsets[-1] == 1
    assert solved(case, model=None, wall__normal_velocity=-3e-3).warnings == ""


def test_auto_judges_a_pressure_drop_with_buoyancy_too():
    pipe = {"fluid__name": "air", "stream__velocity": 10, "body": {"shape": "pipe", "diameter": 0.2, "length": 1}}
    result = solved(WATER, **pipe, wall__temperature="60 degC", buoyancy__direction="up")
    assert float(result.pressure_drop_outlet) == pytest.approx(8.39, rel=0.01)


def test_variable_properties_leave_the_onset_in_its_place():
    hot = {"fluid__name": "air", "stream": {"velocity": 50, "temperature": 300}, "wall__temperature": 500}
    hot |= {"body__length": 0.5, "transition": {"reynolds": 5e5, "abrupt": True}}
    film, variable = solved(WATER, **hot, model=None), solved(WATER, **hot)
    blame = next(each for each in bl_march.diagnostics(film) if each.code == "properties_vary")
    assert float(variable.x_transition) == pytest.approx(float(film.x_transition), rel=5e-3)
    assert blame.effect == pytest.approx(1 - float(film.heat_rate / variable.heat_rate), abs=0.005)
