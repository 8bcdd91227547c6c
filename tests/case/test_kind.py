"""The kind of a case says which variables its result has."""

import pytest
from support import CASES, example

from bl_march.results.stored_case import kind_of

HAS = {
    "heated": "T_wall",
    "duct": "pressure_drop",
    "chimney": "heat_per_footprint",
    "two_walls": "tau_far_wall",
    "moving": "u_wall",
    "moving_solid": "heat_released",
    "buoyant": "Gr_x",
    "round_body": "separation_angle",
    "airfoil": "x_chord",
    "whole_airfoil": "lift_coefficient",
    "interaction": "x_reattachment",
    "dissipation": "T_adiabatic",
    "radiates": "heat_radiated",
    "has_back": "heat_back",
    "has_solid": "T_solid",
    "has_heaters": "heater",
    "narrow_parts": "T_surface",
    "mass_transfer": "mass_flux",
}


@pytest.mark.parametrize("name", sorted(path.stem for path in CASES.glob("*.toml")))
def test_the_kind_agrees_with_the_result(name):
    result, kind = example(name), kind_of(example(name))
    assert {fact: getattr(kind, fact) for fact in HAS} == {fact: each in result for fact, each in HAS.items()}
    assert kind.still == ("u_edge" not in result)
    assert (kind.external_forced and not kind.at_rest) <= ("Re_theta" in result) <= kind.external_forced
