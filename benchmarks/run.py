"""Speed and memory, as ratios measured in one run. docs/performance.md holds the current figures.

python benchmarks/run.py [--cases] [--large]

--cases times only the bundled cases; --large adds the 100,000-point sweep, which takes minutes.
"""

import os
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
from scipy.linalg.lapack import dgtsv
from yardstick import yardstick

import bl_march
from bl_march.solver import march

CASES = Path(__file__).resolve().parents[1] / "cases"
AIR = {"dimensionless": {"reynolds": 1e5, "prandtl": 0.7}}
HOWARTH = AIR | {"stream": {"edge_velocity": {"expression": "1 - x"}}, "body": {"length": 0.1}}
MIXED = {"dimensionless": {"reynolds": 1e7, "prandtl": 0.7}, "transition": {"reynolds": 5e5}}
MOST_YARDSTICKS = {"blasius": 2, "lagged_pipe": 50, "double_pipe": 50, "fin_chimney": 150, "real_board": 400}
MOST_YARDSTICKS |= {"quenched_plate": 200, "thermocouple": 200, "pulsed_board": 3000}
MOST_YARDSTICKS |= dict.fromkeys(("gas_line", "counterflow_exchanger", "chilled_pipe", "nozzle_liner"), 100)
MOST_YARDSTICKS |= dict.fromkeys(("whole_airfoil", "heated_leading_edge", "bubble"), 400)
Ratio = tuple[str, float, str]


def best(*jobs: Callable[[], object], repeat: int = 7) -> list[float]:
    """The least time of each job. They take turns, so that a busy spell on the machine hits them alike."""
    return np.min([[timeit.timeit(job, number=1) for job in jobs] for _ in range(repeat)], axis=0).tolist()


def solving(case: Any) -> Callable[[], object]:
    return lambda: bl_march.solve(case)


def tridiagonal_row() -> float:
    side, diagonal = np.ones(1999), np.full(2000, 4.0)
    return best(lambda: dgtsv(side, diagonal, side, diagonal), repeat=300)[0] / 2000


def kernel_node() -> float:
    kernel, times = march.run_kernel, []

    def timed(*arguments: Any) -> tuple[int, int]:
        start = time.perf_counter()
        outcome = kernel(*arguments)
        times.append(time.perf_counter() - start)
        return outcome

    with mock.patch.object(march, "run_kernel", timed):
        best(solving(HOWARTH | {"numerics": {"nx": 200, "ny": 200}}), repeat=20)
    return min(times) / 200**2


def in_process() -> Iterator[Ratio]:
    howarth, mixed = best(solving(HOWARTH), solving(MIXED), repeat=30)
    row = tridiagonal_row()
    print(f"One Howarth solve takes {1e3 * howarth:.1f} ms here, and a row of dgtsv {1e9 * row:.0f} ns.\n")
    yield "kernel, per node / a row of dgtsv", kernel_node() / row, "≤ 6"
    yield "Howarth solve / 100,000 rows of dgtsv", howarth / (1e5 * row), ""
    yield "mixed plate, Re 1e7 / Howarth solve", mixed / howarth, "≤ 10"


def bundled_cases() -> Iterator[Ratio]:
    for path in sorted(CASES.glob("*.toml")):
        case, unit = best(solving(bl_march.load_case(path)), yardstick(), repeat=9)
        yield f"{path.stem} / the yardstick", case / unit, f"≤ {MOST_YARDSTICKS.get(path.stem, 25)}"


def many_parts() -> Iterator[Ratio]:
    """Parts of 10 mm, strewn over the bundled board."""

    def board(count: int) -> Any:
        corners = np.random.default_rng(1).uniform(0, [0.15, 0.09], (count, 2)).round(4).tolist()
        parts = [{"from": x, "to": x + 0.01, "left": z, "right": z + 0.01, "power": 6 / count} for x, z in corners]
        return bl_march.load_case(CASES / "real_board.toml", {"wall.heater": parts})

    few, many, unit = best(solving(board(4)), solving(board(40)), yardstick(), repeat=2)
    yield "4 parts on a board / the yardstick", few / unit, "≤ 400"
    yield "40 parts on a board / the yardstick", many / unit, "≤ 4000"
    yield "40 parts / 4", many / few, "≤ 10"
    tracemalloc.start()
    bl_march.solve(board(40))
    yield "40 parts: memory / 1 GB", tracemalloc.get_traced_memory()[1] / 1e9, "≤ 1"
    tracemalloc.stop()


def features() -> Iterator[Ratio]:
    def bundled(name: str, **changes: Any) -> Any:
        return bl_march.load_case(CASES / f"{name}.toml", {key.replace("__", "."): v for key, v in changes.items()})

    def pipe(length: float) -> dict[str, Any]:
        return {"dimensionless": {"reynolds": 1000, "prandtl": 0.7}, "body": {"shape": "pipe", "length": length}}

    def gamma(intensity: float) -> dict[str, Any]:
        stream = {"turbulence_intensity": intensity, "viscosity_ratio": 10}
        return MIXED | {"stream": stream, "transition": {"criterion": "gamma"}}

    plate = bundled("blasius")
    for name, case, other, target in (
        ("Howarth's flow to separation / Blasius", bundled("howarth"), plate, ""),
        ("cylinder / Blasius", bundled("cylinder"), plate, ""),
        ("board / chips", bundled("board"), bundled("chips"), "≤ 8"),
        ("aiding buoyancy / Blasius", bundled("blasius", buoyancy__direction="up"), plate, "≤ 5"),
        ("still fluid / Blasius", bundled("blasius", buoyancy__direction="up", stream__velocity=0), plate, "≤ 5"),
        (
            "a wet plate / a dry one",
            bundled("starter", wall__wet=True, vapour={"name": "water"}),
            bundled("starter"),
            "≤ 4",
        ),
        ("Spalart-Allmaras / Cebeci-Smith", MIXED | {"model": {"turbulence": "spalart-allmaras"}}, MIXED, "≤ 3"),
        ("SST / Cebeci-Smith", MIXED | {"model": {"turbulence": "sst"}}, MIXED, ""),
        (
            "Launder-Sharma / SST",
            MIXED | {"model": {"turbulence": "launder-sharma"}},
            MIXED | {"model": {"turbulence": "sst"}},
            "≤ 2",
        ),
        ("gamma at 3 % / Cebeci-Smith", gamma(0.03), MIXED, "≤ 10"),
        ("gamma at 1 % / Cebeci-Smith", gamma(0.01), MIXED, "≤ 10"),
        ("laminar pipe / Blasius", pipe(100), plate, "≤ 8"),
        ("10,000 diameters / 100", pipe(1e4), pipe(100), "≤ 3"),
    ):
        slow, quick = best(solving(case), solving(other), repeat=5)
        yield name, slow / quick, target
    unstable = bl_march.solve({"dimensionless": {"reynolds": 3e6}})
    chart, unit = best(lambda: bl_march.analysis.stability(unstable), yardstick(), repeat=2)
    yield "a chart of N factors / the yardstick", chart / unit, "≤ 1000"
    stores = {"wall__layer__1__density": 2200, "wall__layer__1__specific_heat": 900, "time__duration": 1000}
    warming, unit = best(solving(bundled("real_board", **stores)), yardstick(), repeat=1)
    yield "the warm-up of real_board / the yardstick", warming / unit, "≤ 3000"
    cycles = (solving(bundled("pulsed_board", time={"duration": 60 * count, "outputs": 20})) for count in (3, 30))
    few, many = best(*cycles, repeat=1)
    yield "30 cycles / 3", many / few, "≤ 12"
    assessing, once = best(lambda: bl_march.assess(plate), solving(plate), repeat=5)
    yield f"assess ({assessing:.2f} s) / Blasius", assessing / once, ""


def whole_process(folder: str) -> Iterator[Ratio]:
    def python(*arguments: object) -> Callable[[], object]:
        return lambda: subprocess.run(
            [sys.executable, *map(str, arguments)], cwd=folder, check=True, capture_output=True
        )

    run = ("-m", "bl_march", "run")
    imports, blasius, air, usage = best(
        python("-c", "import xarray, netCDF4, numba"),
        python(*run, CASES / "blasius.toml"),
        python(*run, CASES / "starter.toml"),
        python("-m", "bl_march", "--help"),
    )
    yield "run blasius.toml / importing xarray, netCDF4, numba", blasius / imports, "≤ 2.5"
    yield "--help / the same imports", usage / imports, "≤ 0.5"
    yield "run with air by name / run blasius.toml", air / blasius, "≤ 1.2"


def peak_memory(job: Callable[[], object]) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def edge_table(rows: int) -> dict[str, Any]:
    x = np.linspace(0, 1, rows)
    return AIR | {"stream": {"edge_velocity": {"x": x.tolist(), "values": (1 + 0.3 * x * x).tolist()}}}


def strips(count: int) -> dict[str, Any]:
    x = np.linspace(0, 1, 2 * count + 1).repeat(2)[1:-1]
    return AIR | {"wall": {"heat_flux": {"x": x.tolist(), "values": [0, 0, 1, 1] * count}}}


def heaters_on_a_board(count: int) -> Any:
    starts = np.linspace(0.01, 0.15, count, endpoint=False).tolist()
    heaters = [{"from": start, "to": start + 0.07 / count, "power": 7 / count} for start in starts]
    return bl_march.load_case(CASES / "board.toml", {"wall.heater": heaters})


def layers_on_a_pipe(count: int) -> Any:
    layers = [{"thickness": 0.05 / count, "conductivity": (15, 0.04)[index % 2]} for index in range(count)]
    return bl_march.load_case(CASES / "lagged_pipe.toml", {"wall.layer": layers})


def scaling() -> Iterator[Ratio]:
    for name, case_of, size in (
        ("stations", lambda n: HOWARTH | {"numerics": {"nx": n, "ny": 200}}, 400),
        ("nodes", lambda n: HOWARTH | {"numerics": {"nx": 200, "ny": n}}, 400),
        ("output stations", lambda n: HOWARTH | {"output": {"stations": np.linspace(0, 0.1, n + 1)[1:]}}, 200),
        ("table rows", edge_table, 2000),
        ("heated strips", strips, 10),
        ("heaters on a board", heaters_on_a_board, 4),
        ("solid layers", layers_on_a_pipe, 10),
    ):
        jobs = solving(case_of(size)), solving(case_of(10 * size))
        small, large = best(*jobs, repeat=3)
        yield f"10 × {size} {name}: time", large / small, "≤ 12"
        yield f"10 × {size} {name}: memory", peak_memory(jobs[1]) / peak_memory(jobs[0]), "≤ 12"


def sweeping(folder: str) -> Iterator[Ratio]:
    vary = {"dimensionless.reynolds": "1e3:1e5:40:log", "dimensionless.prandtl": "0.5:50:30:log"}
    one, two = best(*(lambda n=n: bl_march.sweep(AIR, vary, workers=n) for n in (1, 2)), repeat=2)
    yield "sweep of 1,200 points: 1 worker / 2 workers", one / two, "≥ 1.7"
    speeds = {"stream.velocity": "1:4:100"}
    one, two = best(*(lambda n=n: bl_march.sweep(CASES / "board.toml", speeds, workers=n) for n in (1, 2)), repeat=2)
    yield "sweep of 100 boards: 1 worker / 2 workers", one / two, "≥ 1.7"
    if "--large" in sys.argv:
        ranges = ["--vary", "stream.velocity=1:10:500", "--vary", "body.length=0.1:0.5:200"]
        command = [sys.executable, "-m", "bl_march", "sweep", str(CASES / "blasius.toml"), *ranges, "--workers", "2"]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
            largest = os.wait4(process.pid, 0)[2].ru_maxrss * 1024
        yield "100,000 points: 3 × the largest of its 3 processes / 1 GB", 3 * largest / 1e9, "≤ 1"


def main() -> None:
    bl_march.solve(HOWARTH)
    with tempfile.TemporaryDirectory() as folder:
        groups = in_process(), features(), many_parts(), whole_process(folder), scaling(), sweeping(folder)
        for group in (bundled_cases(), *groups * ("--cases" not in sys.argv)):
            for name, ratio, target in group:
                print(f"{name:60} {ratio:6.2f}   {target}", flush=True)


if __name__ == "__main__":
    main()
