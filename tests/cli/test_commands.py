import json
import os
import shutil
from pathlib import Path

import pytest
from support import CASES, command, python, typed

import bl_march


def test_run_prints_a_summary_and_compare_repeats_it():
    done = command("run", CASES / "engine_oil.toml")
    assert done.returncode == 0
    for words in (
        "40240",
        "58 N",
        "11300 W ± 3 %; the wall's gain",
        "W/(m² K)",
        "marched",
        "exact",
        "1951.6",
        "+2.0 %",
    ):
        assert words in done.stdout
    again = typed("compare", "results/engine_oil.nc", "--variant", "laminar_thickness=5").stdout
    for words in ("1951.6", "2 St/cf", "δ/x = 5 Re"):
        assert words in again


def test_a_correlation_out_of_range_is_marked():
    done = command(
        "run",
        CASES / "blasius.toml",
        "--full",
        "--set",
        "fluid.prandtl=0.01",
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert "0.332 Re^1/2 Pr^1/3 [out of range" in " ".join(done.stdout.split())


def test_json_set_and_rerun():
    first = json.loads(typed("run", CASES / "blasius.toml", "--set", "stream.velocity=21.6 km/h", "--json").stdout)
    assert (first["Re_L"], first["x_separation"], first["status"]) == (pytest.approx(2e5), None, "complete")
    stored = Path("results/blasius.nc").read_bytes()
    second = json.loads(typed("run", "results/blasius.nc", "--json").stdout)
    assert second == first | {"file": str(Path("results/blasius-2.nc"))}
    assert Path("results/blasius.nc").read_bytes() == stored


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("stream.velocity=-2", "stream.velocity"),
        ("numerics.nx=1e9", "numerics.nx"),
        ("wall.temperature={expression='9**9**9**9'}", "too large"),
        ("velocity", "KEY=VALUE"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(setting, words):
    done = typed("run", CASES / "blasius.toml", "--set", setting)
    assert (done.returncode, done.stdout, list(Path().iterdir())) == (2, "", [])
    assert words in done.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("run CASE --set stream.velocity=30 ft/s", "quotes"),
        ("run CASE --set wall.temperature=400 degF", "quotes"),
        ("run CASE -o out.csv", "bl-march export"),
        ("sweep CASE --vary body.width=1,2 -o out.png", "bl-march plot"),
        ("report CASE -o out.pdf", ".html"),
    ],
)
def test_the_whole_command_line_is_checked_before_solving(arguments, words):
    done = typed(*(CASES / "blasius.toml" if word == "CASE" else word for word in arguments.split()))
    assert (done.returncode, done.stdout, list(Path().iterdir())) == (2, "", [])
    assert words in done.stderr


def test_cases_with_one_name_keep_their_results_and_a_bad_one_stops_no_other():
    for folder, name in (("a", "blasius"), ("b", "howarth")):
        Path(folder).mkdir()
        shutil.copy(CASES / f"{name}.toml", f"{folder}/case.toml")
    assert typed("run", "a/case.toml", "absent.toml", "b/case.toml").returncode == 2
    assert [bl_march.load(f"results/{name}.nc").status for name in ("case", "case-2")] == ["complete", "separated"]


def test_an_output_never_replaces_an_input_unasked():
    assert typed("new", "chips").returncode == 0
    before = {path: path.read_bytes() for path in (Path("chips.toml"), Path("data/chips.csv"))}
    for arguments in (
        ("run", "chips.toml", "-o", "chips.toml"),
        ("export", "chips.toml", "-o", "data/chips.csv"),
        ("new", "chips"),
    ):
        done = typed(*arguments)
        assert (done.returncode, "--force" in done.stderr) == (2, True)
    assert before == {path: path.read_bytes() for path in before}


def test_from_a_new_case_to_pictures_and_exports():
    for arguments in (
        "new",
        "run case.toml --plot",
        "plot results/case.nc --kind profiles --at 10cm -o p.svg",
        "report results/case.nc",
        "export results/case.nc",
        "export results/case.nc -o f.vts",
        "sweep case.toml --vary stream.velocity=1,2",
        "plot results/case-sweep.nc",
        "export results/case-sweep.nc",
    ):
        assert typed(*arguments.split()).returncode == 0, arguments
    made = {path.name for path in Path().rglob("*.*")}
    assert made >= {"case.png", "p.svg", "case.html", "case-wall.csv", "f.vts", "case-sweep.png", "case-sweep.csv"}


def test_analogy():
    assert "12.7 W/(m² K)" in typed("analogy", CASES / "drag_analogy.toml", "--drag", "0.86 N").stdout
    back = typed("analogy", CASES / "drag_analogy.toml", "--h", "12.7 W/m2K", "--json").stdout
    assert json.loads(back)["drag"] == pytest.approx(0.86, abs=0.005)


def test_help_loads_no_numerics():
    code = "import sys, bl_march.cli; print({'numpy', 'xarray', 'numba'} & set(sys.modules))"
    assert python(code).stdout.strip() == "set()"
    assert "sweep" in command("--help").stdout


@pytest.mark.parametrize(
    ("module", "arguments", "extra"),
    [
        ("marimo", ["learn"], "teach"),
        (
            "distributed",
            ["sweep", str(CASES / "blasius.toml"), "--vary", "body.width=1,2", "--scheduler", "unused"],
            "cluster",
        ),
    ],
)
def test_without_an_extra_it_says_how_to_get_it(module, arguments, extra):
    done = python(
        f"import sys; sys.modules[{module!r}] = None; sys.argv[1:] = {arguments}; from bl_march.cli import main; main()"
    )
    assert (done.returncode, f'pip install ".[{extra}]"' in done.stderr) == (2, True)
