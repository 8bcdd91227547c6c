import fluids
import ht
import numpy as np
import pytest

from bl_march import correlations as c

# The arguments are chosen so that each value can be checked by hand.
VALUES = {
    "hot_face_up": ((1e9,), 150),
    "hot_face_down": ((1e8,), 27),
    "popiel_churchill": (
        (0.7e7, 0.7, 100),
        ht.Nu_vertical_cylinder(0.7, 1e7, L=1, D=0.01, Method="Popiel & Churchill"),
    ),
    "ghajar_tam": ((1000, 2, 1000, 1e4), 3.72),
    "laminar_thickness": ((1e4,), 0.0491),
    "laminar_cf": ((1e4,), 0.00664),
    "laminar_cf_mean": ((1e4,), 0.01328),
    "laminar_nusselt": ((1e4, 8), 66.4),
    "laminar_nusselt_mean": ((1e4, 8), 132.8),
    "thickness_ratio": ((8,), 2),
    "high_prandtl_nusselt": ((1e4, 1000), 339),
    "high_prandtl_nusselt_mean": ((1e4, 1000), 678),
    "liquid_metal_nusselt": ((1e4, 0.01), 5.65),
    "churchill_ozoe": ((1e4, 0.0468), 33.87 * 0.0468 ** (1 / 3) / 2**0.25),
    "laminar_flux_nusselt": ((1e4, 8), 90.6),
    "unheated_start": ((1 / 16,), 2 / 7 ** (1 / 3)),
    "turbulent_thickness": ((20**5,), 0.37 / 20),
    "turbulent_cf": ((20**5,), 0.0592 / 20),
    "turbulent_cf_mean": ((20**5,), 0.074 / 20),
    "turbulent_nusselt": ((20**5, 8), 9472),
    "turbulent_nusselt_mean": ((20**5, 8), 11840),
    "turbulent_flux_nusselt": ((20**5, 8), 9856),
    "mixed_cf_mean": ((20**5,), 0.0037 - 2 * 871.3 / 20**5),
    "mixed_nusselt_mean": ((20**5, 8), 2 * (5920 - 871.3)),
    "reynolds_analogy": ((0.004, 1), 0.002),
    "colburn_analogy": ((0.004, 8), 0.0005),
    "zukauskas": ((100, 1, 16), 2.55),
    "petukhov_nusselt": ((1e6, 8), 0.0296 * 1e6**0.8 * 8 / (1 + 12.7 * (0.0296 * 1e6**-0.2) ** 0.5 * 3)),
    # The rest are held against the libraries ht and fluids.
    "petukhov_nusselt_mean": ((1e6, 8), ht.Nu_horizontal_plate_turbulent_Schlichting(1e6, 8)),
    "churchill_bernstein": ((1e5, 7), ht.Nu_cylinder_Churchill_Bernstein(1e5, 7)),
    "whitaker_sphere": ((1e4, 1, 2), 2 + ht.Nu_cylinder_Whitaker(1e4, 1, 2, 1)),
    "sphere_drag": ((2e5,), fluids.Morrison(2e5)),
    "churchill_chu_plate": ((7e8, 0.7), ht.Nu_vertical_plate_Churchill(0.7, 1e9)),
    "churchill_chu_cylinder": ((7e6, 0.7), ht.Nu_horizontal_cylinder_Churchill_Chu(0.7, 1e7)),
    "churchill_sphere": ((1e4, 0.938), 2 + 5.89 / (1 + 0.5 ** (9 / 16)) ** (4 / 9)),
    "churchill_chu_laminar": ((1e8, 0.492), 0.68 + 67 / 2 ** (4 / 9)),
    "free_plate_nusselt": ((1e8, 0.492), 50.3 / 2 ** (4 / 9)),
    "eckert_temperature": ((5, 2, 1), 2.6),
    # From the table of NASA's Turbulence Modeling Resource, for a stream at 300 K.
    "van_driest_cf": ((1e4, 5, 2.725, 2.725**-1.5 * (817.5 + 110.4) / 410.4), 0.001219878),
    "skupinski": ((1e5, 0.01), 4.82 + 0.0185 * 10**2.481),
    "pipe_friction": ((1000,), 0.064),
    "channel_friction": ((1000,), 0.096),
    "pipe_nusselt": ((1000,), 3.657),
    "pipe_flux_nusselt": ((1000,), 4.364),
    "channel_nusselt": ((1000,), 7.541),
    "channel_flux_nusselt": ((1000,), 8.235),
    "graetz_nusselt": ((1000, 1, 10), 4.91607),
    "hausen": ((1000, 5, 40), ht.laminar_entry_thermal_Hausen(1000, 5, 40, 1)),
    "colebrook": ((1e5, 1e-3), fluids.Colebrook(1e5, 1e-3)),
    "gnielinski": ((1e5, 5), ht.turbulent_Gnielinski(1e5, 5, (0.79 * np.log(1e5) - 1.64) ** -2)),
    "dittus_boelter": ((1e5, 5, 0), ht.turbulent_Dittus_Boelter(1e5, 5, heating=False)),
    "morgan_cylinder": ((7e5,), ht.Nu_horizontal_cylinder_Morgan(0.7, 1e6)),
    "yuge_sphere": ((1e4, 0.7), 6.3),
    "white_cylinder_drag": ((1000,), 1.1),
    "white_sphere_drag": ((2401,), 24 / 2401 + 0.12 + 0.4),
    "gnielinski_sphere": ((1e4, 1), 2 + np.hypot(66.4, 0.037 * 1e4**0.8)),
    "rectangle_friction": ((1000, 1), 0.096 * 0.5929),
    "rectangle_nusselt": ((1000, 1), 7.541 * 0.395),
    "rectangle_flux_nusselt": ((1000, 0.3), ht.Nu_laminar_rectangular_Shan_London(0.3)),
    "annulus_friction": ((1000, 0.5), (110.87524 + 2 * 87.43762) / 3000),
    "annulus_nusselt": ((1000, 1 / 32**0.25), 6.06),
    "petukhov_roizen": ((1e5, 5, 1), 0.86 * ht.turbulent_Gnielinski(1e5, 5, (0.79 * np.log(1e5) - 1.64) ** -2)),
    "one_wall_nusselt": ((1000,), 4.861),
    "one_wall_flux_nusselt": ((1000,), 5.385),
    "chimney_nusselt": ((100, 2), (0.0576 + 0.287) ** -0.5),
    "chimney_flux_nusselt": ((32, 1), (0.75 + 2.51 / 4) ** -0.5),
    "cylinder_drag": ((1,), 1.18 + 6.8 + 1.96 - 0.0004),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", c.ALL)
def test_value_and_description(name):
    correlation, (arguments, value) = getattr(c, name), VALUES[name]
    assert correlation(*arguments) == pytest.approx(value, rel=2e-5)
    assert correlation([[arguments[0]] * 3] * 2, *arguments[1:]).shape == (2, 3)
    assert "=" in correlation.formula
    assert correlation.source
    assert correlation.range != "any"


def test_zukauskas_bands():
    reynolds = np.array([10, 40, 1e3, 2e5])
    for each in (10, 5e3, 5e5):
        assert c.zukauskas(each, 20, 9) == pytest.approx(ht.Nu_cylinder_Zukauskas(each, 20, 9))
    np.testing.assert_allclose(c.zukauskas(reynolds, 1), [0.75, 0.51, 0.26, 0.076] * reynolds ** [0.4, 0.5, 0.6, 0.7])


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("laminar_nusselt", (1e4, 0.01)),
        ("liquid_metal_nusselt", (1e4, 0.5)),
        ("turbulent_cf", ([1e6, 1e8],)),
        ("zukauskas", (2e6, 1)),
    ],
)
def test_outside_its_range_it_warns(name, arguments):
    with pytest.warns(c.RangeWarning, match="outside its range"):
        assert np.isfinite(c.ALL[name](*arguments)).all()


def test_the_mixed_plate():
    assert round(c.mixed_offset()) == 871
    assert c.mixed_nusselt_mean(3e5, 1) == pytest.approx(c.laminar_nusselt_mean(3e5, 1))
    assert c.mixed_nusselt_mean(3e6, 1, 0) == pytest.approx(c.turbulent_nusselt_mean(3e6, 1))


def test_variants():
    assert c.laminar_thickness.variant(5.0)(1e4) == pytest.approx(0.05)
    with pytest.raises(ValueError, match=r"0\.664, not 0\.644"):
        c.laminar_nusselt_mean.variant(0.644)


def test_helpers():
    assert c.equivalent_diameter(area=4, perimeter=8) == 2
    assert c.flux_wall_temperature(300, 500, 10) == 350
