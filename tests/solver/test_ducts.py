import fluids
import numpy as np
import pytest
from support import PLATE, example, refusal, shown, solved

import bl_march
from bl_march.correlations import graetz
from bl_march.studies.verification.ducts import GRAETZ, duct_case

PIPE = PLATE | {
    "stream": {"velocity": 0.8, "temperature": 300},
    "body": {"shape": "pipe", "diameter": 0.02, "length": 1},
}
DEVELOPED = {"inlet": "developed"}


@pytest.mark.parametrize("shape", ["pipe", "channel"])
@pytest.mark.parametrize("wall", [{}, {"heat_flux": 1, "unheated_length": 5}])
def test_graetz_s_series_with_an_honest_estimate(shape, wall):
    assert graetz.nusselt(list(GRAETZ)) == pytest.approx(list(GRAETZ.values()), rel=5e-6)
    result = solved(duct_case(shape, 1000, 60, body=DEVELOPED, wall=wall))
    both = bl_march.compare(result).isel(x=slice(-30, None))
    assert (abs(both.Nu_marched / both.Nu_exact - 1) <= result.Nu_error[-30:]).all()
    if not wall:
        assert float(both.Nu_mean_marched) == pytest.approx(float(both.Nu_mean_exact), rel=1e-5)


@pytest.mark.parametrize(
    "changes",
    [{}, {"fluid": {"name": "air", "properties": "variable"}, "wall__temperature": 600}],
    ids=["constant", "variable"],
)
def test_mass_heat_and_momentum_balance_in_the_stored_fields(changes):
    result = solved(PIPE, **changes)
    end, radius = result.isel(x=-1), 0.01 - result.y.values[-1]
    density = float(result.density) * (300 / end["T"].values if changes else 1)

    def through(values):
        return np.trapezoid(2 * np.pi * radius * density * end.u.values * values, end.y.values)

    assert result.mass_balance < 1e-13
    assert through(1) == pytest.approx(float(result.mass_flow), rel=3e-3)
    assert through(end["T"].values - 300) / through(1) == pytest.approx(float(result.T_outlet) - 300, rel=3e-3)
    gained = through(end.u.values) - 0.8 * float(result.mass_flow)
    assert float(result.pressure_drop[-1]) * np.pi * 1e-4 == pytest.approx(float(result.drag) + gained, rel=3e-3)
    assert max(result.momentum_balance, result.energy_balance) < 1e-5


def test_the_bulk_temperature_follows_the_heat_put_in():
    result = solved(
        PIPE, stream={"mass_flow": "0.3 g/s", "temperature": 300}, wall={"heater": {"from": 0.2, "to": 0.5, "power": 3}}
    )
    expected = 300 + 3 * np.clip((result.x - 0.2) / 0.3, 0, 1) / (3e-4 * float(result.specific_heat))
    np.testing.assert_allclose(result.T_bulk, expected, atol=1e-4)
    assert float(result.Re_L) == pytest.approx(4 * 3e-4 / (np.pi * 0.02 * 1.8e-5))


def test_film_properties_are_at_the_mean_bulk_temperature():
    result = solved(PIPE, fluid={"name": "air"})
    assert float(result.T_properties) == pytest.approx((300 + float(result.T_outlet)) / 2, abs=1e-3)


def test_nu_stays_right_as_the_difference_fades():
    result = solved(duct_case("pipe", 500, 1e4))
    np.testing.assert_allclose(result.Nu.sel(x=slice(200, None)), 3.656793, rtol=1e-5)
    assert (float(result.T_outlet), float(result.q_wall[-1])) == pytest.approx((1, 0), abs=1e-9)
    assert float(result.entrance_length) / 500 == pytest.approx(0.055, abs=0.002)
    # With a resistance outside, Nu lies between those of a held wall and of a uniform flux: 4 at Bi = 2 on the radius.
    assert float(
        solved(duct_case("pipe", 500, 1e4, wall={"back": {"temperature": 1, "h": 4}})).Nu[-1]
    ) == pytest.approx(4, rel=1e-5)


def test_developed_buoyant_flow_is_the_exact_one():
    """Under a uniform flux between plates, u'''' + 4 s⁴ u = 0."""
    fluid = {"density": 1, "kinematic_viscosity": 1, "conductivity": 1, "prandtl": 1, "expansion": 1}
    case = {
        "fluid": fluid,
        "stream": {"velocity": 100, "temperature": 300},
        "body": {"shape": "channel", "gap": 2, "length": 400},
    }
    end = solved(case, wall={"heat_flux": 1}, buoyancy={"direction": "up", "gravity": 2025}).isel(x=-1)
    s, y = (2025 / 100 / 4) ** 0.25, np.linspace(0, 1, 20001)
    u = np.cosh(s * y) * np.cos(s * y) / (np.cosh(s) * np.cos(s)) - np.sinh(s * y) * np.sin(s * y) / (
        np.sinh(s) * np.sin(s)
    )
    assert float(end.u_edge) / 100 == pytest.approx(u[0] / np.trapezoid(u, y), rel=1e-5)


def test_opposed_flow_reverses():
    result = solved(PIPE, stream__velocity=0.1, wall__temperature=380, buoyancy={"direction": "down"})
    assert (result.status, "flow reverses" in result.warnings) == ("separated", True)


@pytest.mark.parametrize("model", ["spalart-allmaras", "sst"])
def test_turbulent_inlets_agree_and_a_rough_pipe_follows_nikuradse(model):
    case = duct_case("pipe", 1e5, 150, transition={}, model={"turbulence": model})
    uniform, developed = (solved(case, body__inlet=inlet) for inlet in ("uniform", "developed"))
    np.testing.assert_allclose(developed.friction_factor, float(uniform.friction_factor[-1]), rtol=1e-3)
    rough = solved(case, body__inlet="developed", dimensionless__reynolds=1e6, wall__roughness=0.01)
    assert float(rough.friction_factor[-1]) == pytest.approx(fluids.von_Karman(0.01), rel=0.08)


def test_the_summary_leads_with_what_is_asked_and_a_duct_defaults_to_sa():
    text = shown(example("heated_pipe"), "--full")
    assert text.splitlines()[1].split()[:2] == ["outlet", "temperature"]
    assert all(words in text for words in ("pressure drop", "entrance length", "Hausen", "Graetz"))
    text = shown(example("steel_pipe"), "--full")
    assert all(words in text for words in ("Spalart-Allmaras", "Colebrook", "Gnielinski", "Dittus"))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stream__velocity": 2}, "above 2300"),
        ({"stream__velocity": 2, "transition": {}}, "under 4000"),
        ({"stream__velocity": 0.09}, "Péclet"),
        ({"stream__velocity": 40, "transition": {}, "body__length": 20, "wall": None}, "of its pressure"),
        ({"buoyancy": {"angle": "20 deg"}}, "secondary flow"),
    ],
)
def test_warnings(changes, words):
    assert words in solved(PIPE, **changes).warnings


@pytest.mark.parametrize(
    "key",
    [
        "stream.edge_velocity",
        "stream.pressure_coefficient",
        "wall.normal_velocity",
        "body.sides",
        "body.width",
        "stream.mass_flow",
    ],
)
def test_a_key_without_meaning_is_refused_by_name(key):
    assert key in refusal(PIPE, **{key.replace(".", "__"): 1})
