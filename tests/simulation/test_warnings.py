"""A warning is worth reading: largest first, short, in the user's units, and true."""

import re

import pytest
from support import CASES, PLATE, example, shown, solved

from bl_march.report.tables import wrapped

AIR = PLATE | {"fluid": {"name": "air"}}


@pytest.mark.parametrize("name", sorted(path.stem for path in CASES.glob("*.toml")))
def test_they_are_short_and_in_the_order_of_their_effect(name):
    result = example(name)
    effects = [float(each) for each in result.warning_effects.split()]
    assert len(effects) == len(result.warnings.splitlines())
    assert effects == sorted(effects, reverse=True)
    assert all(wrapped(line, "warning: ").count("\n") < 2 for line in result.warnings.splitlines())


@pytest.mark.parametrize(
    ("name", "speed", "aiding"), [("oil_table", 0.5, "down"), ("water", 0.2, "up"), ("blasius", 0.7, "up")]
)
def test_the_effect_of_buoyancy_is_what_a_march_gives(name, speed, aiding):
    result = solved(CASES / f"{name}.toml", stream__velocity=speed)
    upright = solved(result, buoyancy__direction=aiding)
    said = float(re.search(r"changes the heat transfer by about (\d+) %", result.warnings)[1])
    assert said == pytest.approx(100 * float(upright.heat_rate / result.heat_rate - 1), abs=0.8)


def test_one_worth_under_five_per_cent_waits_for_full():
    assert "Buoyancy is left out" not in shown(example("oil_table"))
    assert "Buoyancy is left out" in shown(example("oil_table"), "--full")


def test_they_are_shown_in_the_users_units_and_stored_in_si():
    result = solved(AIR, stream__velocity=10)
    metres = float(re.search(r"x = ([\d.]+) m", result.warnings)[1])
    assert float(re.search(r"at x = ([\d.]+) ft: a real", shown(result, "--units", "us"))[1]) == pytest.approx(
        metres / 0.3048, rel=1e-3
    )


def test_a_moved_onset_is_not_blamed_on_film_properties():
    result = solved(AIR, stream__velocity=12, wall__temperature=360, transition__reynolds=5e5)
    assert "onset moves" in result.warnings
    assert "With properties at one temperature" not in result.warnings
