"""Cases and helpers that the tests share."""

import contextlib
import io
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

import bl_march
from bl_march.cli import app
from bl_march.cli.options import report_failure

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "cases"
HOWARTH = {"stream": {"edge_velocity": {"expression": "1 - x"}}, "body": {"length": 0.1}}
PLATE = {
    "fluid": {"density": 1.2, "kinematic_viscosity": 1.5e-5, "conductivity": 0.026, "prandtl": 0.7},
    "stream": {"velocity": 3, "temperature": 300},
    "body": {"length": 1},
    "wall": {"temperature": 340},
}
COMMAND = [sys.executable, "-m", "bl_march"]


def changed(base=PLATE, **changes):
    """A case with keys such as wall__temperature replaced, or removed by None."""
    return bl_march.load_case(base, {key.replace("__", "."): value for key, value in changes.items()})


def solved(base=PLATE, **changes):
    return bl_march.solve(changed(base, **changes))


@cache
def example(name):
    return bl_march.solve(CASES / f"{name}.toml")


def near(expected, rel):
    return pytest.approx(float(expected), rel=rel)


def refusal(base=PLATE, **changes):
    with pytest.raises(bl_march.CaseError) as caught:
        solved(base, **changes)
    return str(caught.value)


def command(*arguments, **options):
    """Run bl-march as a user would."""
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def python(code, **options):
    code = f"import gc; gc.disable()\n{code}"  # it would spend a fifth of the time on the imports' objects
    return subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8", **options)


class Done(NamedTuple):
    returncode: int
    stdout: str
    stderr: str


def typed(*arguments):
    """Run a command in this process, which spares the seconds that a new one takes."""
    out, err, status = io.StringIO(), io.StringIO(), 0
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            app(list(map(str, arguments)), prog_name="bl-march")
        except SystemExit as stop:
            status = stop.code
        except Exception as error:
            status = report_failure(error)
    return Done(status, out.getvalue(), err.getvalue())


def given_to(name, result, *flags):
    """Save a result, run a command on its file, and return what that prints."""
    with tempfile.TemporaryDirectory() as folder:
        bl_march.save(result, path := Path(folder) / "result.nc")
        done = typed(name, path, *flags)
    assert done.returncode == 0, done.stderr
    return done.stdout


def shown(result, *flags):
    """Return the summary of a result."""
    return given_to("compare", result, *flags)
