"""The solid's nodes in depth: Lobatto elements that grow from the wetted face, where T is least smooth."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from bl_march.arrays import Array
from bl_march.physics.walls.wall import SolidLayer

_GROWTH = 5  # most by which an element is thicker than all before it
_SHOWN = np.array([-1 / 3, 1 / 3, 1.0])  # where in each element the result has a depth


class Elements(NamedTuple):
    along: Array  # each node's share of ∫ k_along dz
    across: Array  # conductances between the nodes, per unit of area: the matrix of -∂/∂z (k ∂/∂z)
    depth: Array  # of the result
    to_depth: Array  # takes the nodes' values there


@cache
def _lobatto(degree: int) -> tuple[Array, Array, Array]:
    """On -1..1: the nodes' weights, the stiffness matrix, and the interpolation to the shown depths."""
    highest = legendre.Legendre.basis(degree)
    nodes = np.r_[-1, np.sort(highest.deriv().roots().real), 1]
    weights = 2 / (degree * (degree + 1) * highest(nodes) ** 2)
    series = np.linalg.inv(legendre.legvander(nodes, degree))
    slopes = legendre.legvander(nodes, degree - 1) @ legendre.legder(series)
    return weights, slopes.T @ (weights[:, None] * slopes), legendre.legvander(_SHOWN, degree) @ series


def _slices(layers: tuple[SolidLayer, ...], thinnest: float) -> list[SolidLayer]:
    """The layers, cut into elements. Depth is stretched by √(k_along / k_across), which makes each isotropic."""
    slices, reached = list[SolidLayer](), thinnest / (_GROWTH - 1)
    for layer in layers:
        stretch = np.sqrt(layer.conductivity / layer.conductivity_across)
        ratio = 1 + stretch * layer.thickness / reached
        count = max(int(np.ceil(np.log(ratio) / np.log(_GROWTH))), 1)
        shares = ratio ** (np.arange(count) / count)
        slices += [layer._replace(thickness=layer.thickness * share / shares.sum()) for share in shares]
        reached *= ratio
    return slices


def elements(layers: tuple[SolidLayer, ...], thinnest: float, degree: int, most_conductance: float) -> Elements:
    slices, (weights, stiffness, to_shown) = _slices(layers, thinnest), _lobatto(degree)
    nodes = degree * len(slices) + 1
    along, across, to_depth, depth = (
        np.zeros(nodes),
        np.zeros((nodes, nodes)),
        np.zeros((1 + len(_SHOWN) * len(slices), nodes)),
        [0.0],
    )
    to_depth[0, 0] = 1
    for index, each in enumerate(slices):
        own = slice(degree * index, degree * (index + 1) + 1)
        along[own] += each.conductivity * each.thickness / 2 * weights
        across[own, own] += 2 * min(each.conductivity_across / each.thickness, most_conductance) * stiffness
        to_depth[len(depth) : len(depth) + len(_SHOWN), own] = to_shown
        depth += (depth[-1] + each.thickness * (1 + _SHOWN) / 2).tolist()
    return Elements(along, across, np.array(depth), to_depth)
