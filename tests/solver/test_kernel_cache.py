import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import xarray as xr
from support import CASES, example, python
from threadpoolctl import ThreadpoolController

import bl_march
from bl_march.solver import march

CASE = {"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}}
SOLVE = f"import bl_march; result = bl_march.solve({CASE}); print(float(result.drag), float(result.heat_rate))"
SMALL_KERNEL = """
from bl_march.solver.kernel.cache import run_compiled
def doubled(value): return 2 * value
print(run_compiled(doubled, "doubled", 1.5))
"""


def announces_compiling(code, printed, **environment):
    done = python(code, env=os.environ | environment)
    assert done.stdout.strip() == printed, done.stderr
    return "compiling" in done.stderr


@pytest.fixture
def small():
    """What goes wrong with a cache does not hang on what is in it, and this compiles in a moment."""
    Path("small_kernel.py").write_text(SMALL_KERNEL, encoding="utf-8")
    return "import small_kernel"


@pytest.mark.own_cache
def test_it_compiles_once_and_gives_the_same_to_the_last_bit(tmp_path):
    first = python(SOLVE, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)})
    assert "compiling" in first.stderr
    own = bl_march.solve(CASE)
    assert round(float(own.cf_mean), 6) == 0.013282
    printed = f"{float(own.drag)} {float(own.heat_rate)}"
    assert first.stdout.strip() == printed, first.stderr
    assert not announces_compiling(SOLVE, printed, NUMBA_CACHE_DIR=str(tmp_path))


@pytest.mark.own_cache
def test_it_mends_a_damaged_cache(tmp_path, small):
    assert announces_compiling(small, "3.0", NUMBA_CACHE_DIR=str(tmp_path))
    assert not announces_compiling(small, "3.0", NUMBA_CACHE_DIR=str(tmp_path))
    for path in tmp_path.rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:50])
    assert announces_compiling(small, "3.0", NUMBA_CACHE_DIR=str(tmp_path))
    assert not announces_compiling(small, "3.0", NUMBA_CACHE_DIR=str(tmp_path))


@pytest.mark.own_cache
def test_it_works_with_nowhere_to_write(tmp_path, small):
    # numba probes each folder with a temporary file; permissions would not stop root.
    prelude = "import tempfile\ndef refuse(**_): raise PermissionError\ntempfile.TemporaryFile = refuse\n"
    assert announces_compiling(prelude + small, "3.0")
    assert not list(tmp_path.rglob("*.nb?"))


@pytest.mark.fills_the_cache
def test_threads_get_the_serial_results():
    example("blasius")  # the laminar kernel is the first that another worker needs
    names = ["howarth", "chips", "mixed_plate", "water", "blasius", "airfoil"] * 2
    with ThreadPoolExecutor(6) as pool:
        results = pool.map(lambda name: bl_march.solve(CASES / f"{name}.toml"), names)
    for name, result in zip(names, results, strict=True):
        xr.testing.assert_identical(result, example(name))


def test_blas_has_one_thread_for_a_solve_and_gets_its_own_back(monkeypatch):
    example("board")  # loads SciPy's
    blas, seen = ThreadpoolController().select(user_api="blas"), []
    if not blas.info():
        pytest.skip("this BLAS's threads cannot be set")

    def threads():
        return {each["num_threads"] for each in blas.info()}

    def interrupted(*_):
        seen.append(threads())
        raise KeyboardInterrupt

    monkeypatch.setattr(march, "run_kernel", interrupted)
    with blas.limit(limits=2), ThreadPoolExecutor(1) as other_thread:
        for solve in (bl_march.solve, lambda case: other_thread.submit(bl_march.solve, case).result()):
            with pytest.raises(KeyboardInterrupt):
                solve(CASE)
            assert threads() == {2}
    assert seen == [{1}, {2}]
