"""Every command, on one case of each kind, in SI and in US units."""

import csv
import json
from pathlib import Path

import pytest
from support import CASES, example, typed

import bl_march
from bl_march.results.sides import as_a_whole

# For each kind: a key to vary, two values round the case's own, and a result that changes with it.
KINDS = {
    "blasius": ("stream.velocity", "2", "4", "drag"),
    "starter": ("stream.velocity", "4", "6", "heat_rate"),
    "flow_only": ("body.width", "0.5", "2", "drag"),
    "board": ("stream.velocity", "1.5", "4", "T_wall_max"),
    "cylinder": ("body.width", "0.5", "2", "heat_rate_whole"),
    "tall_wall": ("body.width", "0.5", "3", "heat_rate"),
    "heated_pipe": ("body.length", "1", "4", "pressure_drop_outlet"),
    "fin_chimney": ("body.width", "0.04", "0.4", "heat_rate"),
    "pool": ("body.width", "2", "20", "evaporation_rate"),
    "misting_window": ("body.width", "0.5", "2", "evaporation_rate"),
    "naphthalene": ("body.width", "0.05", "2", "evaporation_rate_whole"),
    "high_speed": ("body.width", "0.5", "2", "drag"),
    "polymer_sheet": ("body.width", "0.5", "2", "heat_released"),
    "whole_airfoil": ("body.width", "0.5", "2", "total_drag"),
}


def printed(*arguments):
    done = typed(*arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.usefixtures("no_layout")
@pytest.mark.parametrize("name", KINDS)
def test_every_command(name):
    case, (key, low, high, answer) = CASES / f"{name}.toml", KINDS[name]
    wanted = float(as_a_whole(example(name))[answer])
    assert "What each assumption is worth" in printed("assess", case)
    for system in ("si", "us"):
        units = "--units", system
        summary = printed("run", case, "-o", "r.nc", "--full", *units)
        assert (" ft" in summary or "lbf" in summary) == (system == "us")
        assert example(name).title in printed("compare", "r.nc", *units)
        assert "2 points" in printed("sweep", case, "--vary", f"{key}={low},{high}", "-o", "s.nc", *units)
        assert set(bl_march.load("s.nc").status.values) <= {"complete", "separated"}
        for source, lines in (("r.nc", 10), ("s.nc", 3)):
            printed("plot", source, "-o", "p.svg", *units)
            printed("export", source, "-o", "t.csv", *units)
            assert len(list(csv.reader(Path("t.csv").read_text(encoding="utf-8").splitlines()))) >= lines
        found = printed("find", case, "--vary", key, "--until", f"{answer}={wanted!r}", "-o", "f.nc", "--json", *units)
        assert json.loads(found)["key"] == key
        assert float(as_a_whole(bl_march.load("f.nc"))[answer]) == pytest.approx(wanted, rel=1e-3)
    printed("report", "r.nc", "--units", "us")  # test_every_kind.py writes it in SI.
    assert example(name).title[:12] in Path("r.html").read_text(encoding="utf-8")


def test_a_sweep_shows_each_point_s_own_rate_and_the_sign_of_dew():
    rows = printed("sweep", CASES / "pool.toml", "--vary", "body.width=2,4").splitlines()[2:4]
    assert float(rows[1].split()[2]) == pytest.approx(2 * float(rows[0].split()[2]), rel=0.01)
    heading, row = printed("sweep", CASES / "misting_window.toml", "--vary", "body.width=1,2").splitlines()[1:3]
    assert heading.split()[1] == "dew"
    assert not row.split()[2].startswith("-")
    wet = "--set", "wall.wet=true", "--vary", "vapour.relative_humidity=10,90 %"
    rows = printed("sweep", CASES / "misting_window.toml", *wet).splitlines()[2:4]
    assert [row.split()[2].startswith("-") for row in rows] == [False, True]
