"""Every pair in the table of docs/choosing.md works, or is refused by name."""

import itertools
import math

import pytest
from support import PLATE, ROOT

import bl_march

LOADED = PLATE | {"body": {"length": 0.3}, "wall": {"heat_flux": 100}, "stream": {"velocity": 20, "temperature": 300}}
# Each feature's keys, and the words by which a refusal names it.
FEATURES = {
    "heaters": ({"wall.heater": [{"from": 0.1, "to": 0.12, "heat_flux": 200}]}, "heater"),
    "layers": ({"wall.layer": [{"thickness": 0.002, "conductivity": 5}]}, "layer"),
    "radiation": ({"wall.emissivity": 0.8}, "emissivity"),
    "buoyancy": ({"buoyancy.direction": "up"}, "buoyancy"),
    "still fluid": ({"stream.velocity": 0, "buoyancy.direction": "up"}, "velocity = 0"),
    "fast gas": ({"model.dissipation": True}, "dissipation"),
    "transition": ({"transition.x": 0.05}, "transition"),
    "known start": ({"start": {"x": 0.05, "momentum_thickness": 6e-4, "shape_factor": 1.6}}, "start"),
    "roughness": ({"wall.roughness": 1e-4, "transition.x": 0}, "transition"),
    "suction": ({"wall.normal_velocity": -0.002}, "normal_velocity"),
    "duct": ({"body.shape": "channel", "body.gap": 0.02}, "gap"),
    "cylinder": ({"body.shape": "cylinder", "body.diameter": 0.5}, "cylinder"),
}


def documented():
    page = (ROOT / "docs" / "choosing.md").read_text(encoding="utf-8").split("## What goes together")[1]
    head, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in page.splitlines() if line[:1] == "|")
    return {(first, row[0]): cell for row in rows for first, cell in zip(head[1:], row[1:], strict=True) if cell}


def solve(*names):
    keys = {key: value for name in names for key, value in FEATURES[name][0].items()}
    if set(names) == {"known start", "roughness"}:
        del keys["transition.x"]
    return bl_march.solve(bl_march.load_case(LOADED, keys))


def test_the_table_has_every_pair():
    assert set(documented()) == set(itertools.combinations(FEATURES, 2))


@pytest.mark.parametrize(("pair", "works"), documented().items(), ids=[" + ".join(pair) for pair in documented()])
def test_a_pair_works_or_is_refused_by_name(pair, works):
    if works == "no":
        with pytest.raises(bl_march.CaseError) as caught:
            solve(*pair)
        names = [FEATURES[name][1] for name in pair]
        assert all(name in str(caught.value).replace("channel", "gap") for name in names)
        return
    result = solve(*pair)
    assert math.isfinite(result.drag)
    assert result.T_wall_max > 300
    assert abs(result.energy_balance) < 1e-3
    if "heat_supplied" in result:
        lost = sum(float(result.get(name, 0)) for name in ("heat_rate", "heat_radiated"))
        assert lost == pytest.approx(float(result.heat_supplied), rel=2e-3)
