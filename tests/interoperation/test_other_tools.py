"""Results in the hands of other libraries."""

import json

import pytest
from support import example, python

import bl_march

CONVERSION = """
import cf_xarray.units, pint_xarray, xarray
result = xarray.load_dataset("chips.nc").pint.quantify()
result = result.pint.to(T_wall_max="degF", h_mean="Btu / hour / ft^2 / delta_degF").pint.dequantify()
print([float(result.T_wall_max), float(result.h_mean)])
"""


def test_pint_xarray_converts_a_result():
    """In a process of its own, since cf-xarray takes over the attribute `cf`."""
    bl_march.save(result := example("chips"), "chips.nc")
    expected = [1.8 * float(result.T_wall_max) - 459.67, float(result.h_mean) / 5.678263]
    assert json.loads(python(CONVERSION).stdout) == pytest.approx(expected, rel=1e-6)
