"""The analyses of a result, against published values and against each other."""

from functools import cache

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import ROOT, example, near, solved, typed

import bl_march
from bl_march import analysis, plots
from bl_march.analysis import orr_sommerfeld
from bl_march.similarity import blasius

DISPLACEMENT = 1.720788


@cache
def wedge(reynolds, exponent=0.0):
    return bl_march.solve({"dimensionless": {"reynolds": reynolds}, "body": {"shape": "wedge", "exponent": exponent}})


@pytest.mark.parametrize(("method", "place"), [("thwaites", 0.12314), ("pohlhausen", 0.15651)])
def test_howarths_flow_separates_where_the_books_say(method, place):
    found = analysis.integral_method(example("howarth"), method)
    assert found.x_separation == near(place, 1e-4) and found.x[-1] == near(place, 1e-4) and found.cf[-1] < 1e-4


def test_thwaites_on_a_cylinder():
    result = solved(body={"shape": "cylinder", "diameter": 2})
    assert np.degrees(analysis.integral_method(result).x_separation) == near(103.11, 1e-4)


@pytest.mark.parametrize(("method", "theta", "cf"), [("thwaites", 0.45**0.5, 0.6559), ("pohlhausen", 0.6854, 0.6854)])
def test_a_plate_by_each_laminar_method(method, theta, cf):
    end = analysis.integral_method(wedge(1e4), method).isel(x=-1)
    assert 100 * end.momentum_thickness == near(theta, 2e-4) and 100 * end.cf == near(cf, 2e-4)


def test_a_cone_is_thinner_than_a_plate_by_manglers_factor():
    cone = solved(body={"shape": "revolution", "length": 1, "radius": {"expression": "0.1 * x"}})
    thin, thick = (analysis.integral_method(each).momentum_thickness[-1] for each in (cone, solved(body__length=1)))
    assert thick / thin == near(3**0.5, 1e-4)


def test_heads_method_against_its_equations_in_their_usual_form():
    result = example("measured_start")
    found, x, nu = analysis.integral_method(result, "head"), result.x.values, float(result.kinematic_viscosity)
    speed, slope = (np.polynomial.Chebyshev.fit(x, result.u_edge, 8).deriv(order) for order in (0, 1))

    def slopes(at, state):
        theta, entrained = state[0], state[1] / (speed(at) * state[0])
        shape = 1.1 + (0.8234 / (entrained - 3.3)) ** (1 / 1.287)
        cf = 0.246 * 10 ** (-0.678 * shape) * (speed(at) * theta / nu) ** -0.268
        return cf / 2 - (shape + 2) * theta * slope(at) / speed(at), speed(at) * 0.0306 * (entrained - 3) ** -0.6169

    theta, shape = float(found.momentum_thickness[0]), float(found.shape_factor[0])
    first = theta, speed(x[0]) * theta * (3.3 + 0.8234 * (shape - 1.1) ** -1.287)
    assert found.momentum_thickness[-1] == near(solve_ivp(slopes, x[[0, -1]], first, rtol=1e-8).y[0, -1], 0.01)


@pytest.mark.parametrize(
    "name",
    ["blasius", "cylinder", "sphere", "howarth", "cold_window", "misting_window", "wire", "fin_chimney", "heated_pipe",
     "high_speed", "polymer_sheet", "uniform_flux", "blowing"],
)  # fmt: skip
@pytest.mark.parametrize("equation", ["momentum", "energy"])
def test_the_terms_add_up(name, equation):
    terms = abs(analysis.budget(example(name), equation)).max()
    assert terms.residual < 0.005 * max(terms.values())


def test_the_terms_of_a_turbulent_layer_add_up():
    terms = abs(analysis.budget(example("mixed_plate"), "energy")).max()
    assert terms.turbulent > 0.5 * terms.conduction and terms.residual < 0.02 * terms.turbulent


def test_the_viscous_term_is_that_of_blasius():
    terms = analysis.budget(wedge(1e4), at=0.3)
    eta = terms.y.values * (1e4 / 0.3) ** 0.5
    exact = (blasius().velocity(eta + 1e-3) - 2 * blasius().velocity(eta) + blasius().velocity(eta - 1e-3)) / 1e-6
    np.testing.assert_allclose(terms.viscous[2:], exact[2:] / 0.3, atol=1e-3)


def test_the_term_that_is_left_out_shrinks_as_one_over_reynolds():
    low, high = (abs(analysis.budget(wedge(each), at=1)).max() for each in (1e4, 1e6))
    assert low.streamwise_diffusion / high.streamwise_diffusion == near(100, 1e-3)
    eta = np.linspace(0, 8, 2001)
    first = np.gradient(blasius().velocity(eta), eta)
    assert low.streamwise_diffusion == near(abs(3 * eta * first + eta**2 * np.gradient(first, eta)).max() / 4e4, 0.02)


def test_the_stream_function_counts_what_goes_through_the_wall():
    result = solved(wall__normal_velocity=-0.004, body__length=1)
    assert analysis.stream_function(result)[-1, 0] == near(0.004, 1e-6)


def test_a_pipes_stream_function_reaches_its_flow_at_every_station():
    result = example("heated_pipe")
    flow = result.mass_flow / (np.pi * result.reference_length * result.mass_flow / result.u_stream * 4)
    expected = flow * np.pi * result.reference_length**2
    np.testing.assert_allclose(analysis.stream_function(result)[5:, -1], float(expected), rtol=1e-3)


def test_a_bubble_closes():
    psi = analysis.stream_function(example("bubble")).min("eta")
    assert psi.min() < 0 and psi[0] == psi[-1] == 0


@pytest.mark.parametrize(
    ("exponent", "reynolds", "critical"),
    [(-0.05, 1e5, 188.88), (0, 3e6, 519.06), (1 / 9, 2e7, 2832.8), (1, 1e9, 12381)],
)
def test_critical_reynolds_numbers_of_wedges(exponent, reynolds, critical):
    assert analysis.stability(wedge(reynolds, exponent)).Re_critical == near(critical, 1e-3)


def test_waves_on_a_plate():
    hertz = np.array([30e-6, 50e-6, 0.1122 / 998]) * 3e6 / (2 * np.pi)
    waves = analysis.stability(wedge(3e6), hertz)

    def at(index, reynolds):
        return waves.isel(frequency=index).interp(x=(reynolds / DISPLACEMENT) ** 2 / 3e6)

    assert at(0, 2800).n_factor == near(7.881, 2e-3) and at(1, 2000).n_factor == near(4.643, 2e-3)
    assert at(2, 998).wavenumber * 998 / 3e6 == near(0.3085914, 1e-3)
    assert at(2, 998).growth_rate * 998 / 3e6 == near(0.0057084, 3e-3)
    assert (waves.n_envelope >= waves.n_factor).all() and waves.eigenfunction_u[0] < 1e-9
    speed = 2 * np.pi * waves.frequency / waves.wavenumber  # A jump to another mode would show in it.
    assert speed.min() > 0.15 and speed.max() < 0.6 and abs(speed.diff("x")).max() < 0.02


def test_the_asymptotic_suction_profile_turns_unstable_at_hockings_reynolds_number():
    y = orr_sommerfeld.grid()[0]
    growth = [
        max(
            -wave.wavenumber.imag
            for wave in orr_sommerfeld.waves_of(orr_sommerfeld.Profile(re, 1 - np.exp(-y), -np.exp(-y), -1 / re))
        )
        for re in (52000, 57000)
    ]
    assert growth[0] < 0 < growth[1]  # It is 54370.


@pytest.mark.parametrize(
    ("call", "name", "words"),
    [
        (analysis.stability, "heated_pipe", "is a duct"),
        (analysis.stability, "high_speed", "Mach"),
        (analysis.stability, "measured_start", "turbulent from its start"),
        (analysis.stability, "water", "properties that vary"),
        (lambda result: analysis.stability(result, [-1]), "blasius", "positive"),
        (analysis.integral_method, "cold_window", "no stream"),
        (analysis.integral_method, "blowing", "suction or blowing"),
        (lambda result: analysis.integral_method(result, "head"), "blasius", "has none"),
        (lambda result: analysis.integral_method(result, "twaites"), "blasius", "Did you mean"),
        (lambda result: analysis.budget(result, "energy"), "flow_only", "flow-only"),
    ],
)
def test_refusals(call, name, words):
    with pytest.raises(bl_march.CaseError, match=words):
        call(example(name))


def test_a_file_of_the_first_release_can_be_analysed():
    path = ROOT / "tests/data/release_0.1/blasius.nc"
    terms = abs(analysis.budget(path)).max()
    assert terms.residual < 0.005 * terms.viscous and analysis.stream_function(path).max() > 0
    assert analysis.integral_method(path).momentum_thickness[-1] == near(
        bl_march.load(path).momentum_thickness[-1], 0.05
    )


@pytest.mark.parametrize("kind", ["integral", "budget", "streamlines", "stability"])
def test_each_picture_from_the_command_line(kind, tmp_path):
    typed("plot", ROOT / "cases/howarth.toml", "--kind", kind, "-o", tmp_path / "picture.png")
    assert (tmp_path / "picture.png").stat().st_size > 20_000


def test_a_place_on_a_cylinder_may_be_an_angle():
    result = example("cylinder")
    assert bl_march.profile(result, "60 deg").x == near(np.pi / 6 * result.reference_length, 1e-12)


def test_measured_points_on_profiles(tmp_path):
    (tmp_path / "u.csv").write_text("u [m/s],y [mm]\n1,0.5\n2,1.5\n")
    (tmp_path / "plus.csv").write_text("y+,u+\n10,9\n100,16\n")
    drawn = plots.profiles(example("mixed_plate"), measured=tmp_path / "u.csv").lines[-1]
    np.testing.assert_allclose(drawn.get_xydata(), [[1, 0.5], [2, 1.5]])
    drawn = plots.law_of_the_wall(example("mixed_plate"), measured=tmp_path / "plus.csv").lines[-1]
    np.testing.assert_allclose(drawn.get_xydata(), [[10, 9], [100, 16]])


def test_the_crocco_busemann_relation_is_exact_at_a_prandtl_number_of_one():
    marched, relation = plots.crocco(
        solved(ROOT / "cases/supersonic_cone.toml", fluid__prandtl=1, transition=None)
    ).lines
    np.testing.assert_allclose(np.interp(marched.get_xdata(), *relation.get_data()), marched.get_ydata(), atol=0.2)
