"""Every group of checks, by the name that `bl-march verify` prints."""

from collections.abc import Callable, Iterator

from bl_march.studies.verification import airfoils, ducts, fluids, laminar, regimes, turbulent, walls
from bl_march.studies.verification.check import Check

GROUPS: dict[str, Callable[[], Iterator[Check]]] = {
    "Blasius": laminar.blasius,
    "Prandtl numbers": laminar.prandtl_numbers,
    "Laminar surfaces": laminar.surfaces,
    "Separation": laminar.separation,
    "Engine oil": fluids.engine_oil,
    "Variable properties": fluids.variable_properties,
    "Viscous heating": fluids.viscous_heating,
    "Real walls": walls.real_walls,
    "Boards": walls.narrow_chips,
    "Mixed convection": laminar.mixed_convection,
    "Free convection": laminar.free_convection,
    "Rods and moving walls": laminar.rods_and_moving_walls,
    "Wet plates": walls.wet_plates,
    "Gases at speed": fluids.gases_at_speed,
    "Schlatter and Örlü": turbulent.schlatter_orlu,
    "Schultz-Grunow": turbulent.schultz_grunow,
    "KTH Stanton numbers": turbulent.kth_stanton,
    "Law of the wall": turbulent.law_of_the_wall,
    "Transport models on plates": turbulent.transport_plates,
    "Rough plates": turbulent.rough_plates,
    "From a measured start": turbulent.measured_starts,
    "Relaminarisation": turbulent.relaminarisation,
    "Stream turbulence": turbulent.stream_turbulence,
    "Turbulent free convection": turbulent.turbulent_free_convection,
    "Liquid metals": turbulent.liquid_metals,
    "Bypass transition": turbulent.bypass_transition,
    "Natural transition": turbulent.natural_transition,
    "Turbulent correlations": turbulent.textbook_gaps,
    "Whole airfoils": airfoils.whole_airfoils,
    "Bubbles": airfoils.bubbles,
    "Laminar ducts": ducts.laminar_ducts,
    "Turbulent pipes": ducts.turbulent_pipes,
    "Two walls": ducts.two_walls,
    "Pipes against Gnielinski": regimes.turbulent_pipes,
    "Annuli against Petukhov and Roizen": regimes.turbulent_annuli,
    "Plates against Petukhov": regimes.turbulent_plates,
    "A conductor against IEEE 738": regimes.overhead_conductor,
    "Chimneys": ducts.chimneys,
    "Lagged and commercial pipes": ducts.lagged_pipes,
}
