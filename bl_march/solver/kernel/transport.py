"""The coefficients inside the derivatives: fluid properties and turbulence."""

from bl_march.arrays import Array
from bl_march.jit import compiled
from bl_march.physics.turbulence.cebeci_smith import Surroundings, eddy_conductivity, eddy_viscosity
from bl_march.solver.kernel.arrays import Layer, Options, Steps
from bl_march.solver.kernel.record import wall_shear


@compiled
def update_properties(layer: Layer, table: Array, amplitude: float, options: Options) -> None:
    """Look up ρe/ρ, ρ μ and ρ k / cp, the columns of `table`, at each node's enthalpy."""
    last_viscosity = last_conductivity = 0.0
    for j in range(len(layer.t)):
        place = (amplitude * layer.t[j] - options.table_start) / options.table_step
        place = min(place, len(table) - 1.000001) if place > 0.0 else 0.0
        row = int(place)
        share = place - row
        layer.volume[j] = table[row, 0] + share * (table[row + 1, 0] - table[row, 0])
        viscosity = table[row, 1] + share * (table[row + 1, 1] - table[row, 1])
        conductivity = table[row, 2] + share * (table[row + 1, 2] - table[row, 2])
        if j > 0:
            layer.viscosity[j - 1] = 0.5 * (viscosity + last_viscosity)
            layer.conductivity[j - 1] = 0.5 * (conductivity + last_conductivity)
        last_viscosity, last_conductivity = viscosity, conductivity


@compiled
def update_viscous(layer: Layer, steps: Steps, i: int, share: float) -> None:
    """Move the viscous conductances by `share` of the way to those of the present profile."""
    if steps.intermittency[i] > 0.0:
        reynolds, shear = steps.reynolds[i], wall_shear(layer, steps, i)
        acceleration = steps.pressure[i] / (steps.diffusion[i] * reynolds**2)
        local = Surroundings(reynolds, steps.intermittency[i], acceleration, steps.blowing[i], shear)
        eddy_viscosity(layer.u, layer.spacing, layer.volume, layer.viscosity, local, layer.eddy, layer.stiffening)
    for j in range(len(layer.spacing)):
        wanted = (layer.viscosity[j] + layer.eddy[j]) * layer.inverse_spacing[j]
        layer.viscous[j] += share * (wanted - layer.viscous[j])
        layer.tangent[j] = layer.viscous[j] + share * layer.stiffening[j] * layer.inverse_spacing[j]


@compiled
def update_conductive(layer: Layer, options: Options) -> None:
    for j in range(len(layer.spacing)):
        eddy = eddy_conductivity(layer.eddy[j], layer.conductivity[j], options.turbulent_prandtl)
        layer.conductive[j] = (layer.conductivity[j] + eddy) * layer.inverse_spacing[j]
