"""A wall, and a turbulence model with a scalar, each added as docs/architecture.md says."""

import numpy as np
import pytest
from support import solved

from bl_march.physics.turbulence.interface import Model
from bl_march.physics.turbulence.models import MODELS
from bl_march.physics.walls.wall import Loss
from bl_march.records.variable import ALONG_X, FIELD, Variable
from bl_march.simulation.setup import wall
from bl_march.variables import VARIABLES


class Evaporation:
    names, on_back = ("q_evaporation", "heat_evaporated"), False

    def loss(self, x, stream_temperature):
        return Loss(constant=np.full(x.shape, 40.0))


def test_a_new_way_to_lose_heat(monkeypatch):
    plain = solved(wall={"heat_flux": 60})
    monkeypatch.setattr(wall, "exchanges_of", lambda *_: (Evaporation(),))
    for name in Evaporation.names:
        monkeypatch.setitem(VARIABLES, name, Variable("W", name, ALONG_X if name.startswith("q_") else ()))
    wet = solved(wall={"heat_flux": 100})
    assert float(wet.T_wall_max) == pytest.approx(float(plain.T_wall_max), rel=1e-6)
    assert float(wet.heat_evaporated) == pytest.approx(40)


def no_eddies(points, fields, local):
    for j in range(len(points)):
        points[j].eddy = points[j].stiffening = 0.0


def diffusion(index, points, fields, local):
    for j in range(len(points)):
        point = points[j]
        point.diffusivity = point.density * point.viscosity / 0.7
        point.drift = point.source = point.sink = 0.0
    return 1.0, 0.0, 1.0


def test_a_new_model_whose_scalar_spreads_as_heat_does(monkeypatch):
    """No eddies, and one scalar that is 1 on the wall and 2 in the stream."""
    dye = Model(no_eddies, ("dye",), diffusion, lambda _, time: [2 + 0 * time], lambda y, *_: [2 + 0 * y])
    monkeypatch.setitem(MODELS, "sst", dye)
    monkeypatch.setitem(VARIABLES, "dye", Variable("1", "dye", FIELD))
    end = solved(transition={"x": 0}, model__turbulence="sst").isel(x=-1)
    assert (2 - end.dye).values == pytest.approx((end["T"].values - 300) / 40, abs=2e-3)
