"""Conduction in a wall, by finite volumes around the stations of a march and finite elements in depth."""

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.walls.wall import Wall
from bl_march.solver.wall_elements import elements

Diagonals = dict[int, Array]  # Entry j of diagonal k stands in row j + k and column j.


class SolidCells:
    """The cells of a wall. Temperatures are on (station, node), after any further axes.

    At the depth z a curved wall is a times as long as its face, and b times as wide.
    """

    def __init__(
        self, wall: Wall, x: Array, radius: Array, areas: Array, thinnest: float, degree: int, perfect: float
    ) -> None:
        """`perfect` is a conductance that is as good as infinite."""
        bends = np.array([np.median(each) for each in wall.bends(x)]) if wall.bends else np.zeros(1)
        self.elements = elements(wall.layers, bends[np.abs(bends).argmax()], thinnest, degree, perfect / areas.max())
        self.areas, self.degree, self.back_area = areas, degree, wall.back_area(x)
        self.longer, self.wider = wall.stretches(x, self.elements.points)
        sheets = radius[:, None] * ((self.wider / self.longer) @ self.elements.along)
        self.links = np.minimum((sheets[1:] + sheets[:-1]) / (2 * np.diff(x)[:, None]), perfect)
        self.across, self.shape = self.longer * self.wider * self.elements.across, sheets.shape

    def diagonals(self, face: Array, back: Array) -> Diagonals:
        """Return the lower half of the matrix, with these h at the face and at the back, on (station, node).

        Conduction in depth links each node with those of its own element, and conduction along x links it with the
        same node of the next station.
        """
        slopes, areas, nodes = self.elements.slopes, self.areas, self.shape[1]
        lower = {offset: np.zeros(self.shape) for offset in (*range(self.degree + 1), nodes)}
        for offset in range(self.degree + 1):
            products = slopes[:, : nodes - offset] * slopes[:, offset:]
            lower[offset][:, : nodes - offset] = areas[:, None] * (self.across @ products)
        lower[nodes][:-1] = -self.links
        lower[0][:-1] += self.links
        lower[0][1:] += self.links
        lower[0][:, 0] += areas * face
        lower[0][:, -1] += areas * self.back_area * back
        return lower

    def conducted_in(self, excess: Array) -> Array:
        """Return the heat conducted into each cell.

        It uses differences of θ, so a good conductor loses nothing to rounding.
        """
        slopes = self.elements.slopes
        gain: Array = -self.areas[:, None] * ((self.across * ((excess - excess[..., :1]) @ slopes.T)) @ slopes)
        upstream = self.links * (excess[..., 1:, :] - excess[..., :-1, :])
        gain[..., :-1, :] += upstream
        gain[..., 1:, :] -= upstream
        return gain
