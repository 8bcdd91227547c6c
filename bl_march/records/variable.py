"""What is known of one variable of a result."""

from enum import Enum, auto
from typing import NamedTuple

ALONG_X, FIELD = ("x",), ("x", "eta")


class Sides(Enum):
    """How the values of an airfoil's two sides make that of the whole airfoil."""

    SEPARATE = auto()  # There is no value for the whole.
    SHARED = auto()  # The value belongs to the case, so it is stored once.
    SUM = auto()
    MEAN = auto()
    GREATEST = auto()
    LEAST = auto()


class Between(Enum):
    """How a wall value is interpolated between the stations."""

    SPLINE = auto()
    LINEAR = auto()
    MASS_TRANSFER = auto()  # It is a spline, but linear next to a dry stretch.


class Variable(NamedTuple):
    units: str  # These are in SI, in CF's spelling.
    long_name: str
    dimensions: tuple[str, ...] = ()
    label: str = ""  # A summary calls it this.
    symbol: str = ""  # A plot calls it this.
    sides: Sides = Sides.SEPARATE
    between: Between = Between.SPLINE
    needs_density: bool = False  # It is undefined if the case gives only the kinematic viscosity.


class Scalar(NamedTuple):
    """The names of the variables of one thing that the flow carries. Heat and mass transfer have the same set."""

    field: str
    at_wall: str
    in_stream: str
    thickness: str
    flux: str
    far_flux: str
    rate: str
    coefficient: str  # This is the mean transfer coefficient.
