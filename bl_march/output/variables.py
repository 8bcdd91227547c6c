"""Units and long names of everything in a result. docs/output.md lists them for users."""

_FIELDS = {
    "eta": ("1", "scaled distance from the wall"),
    "y": ("m", "distance from the wall"),
    "u": ("m s-1", "velocity along the wall"),
    "v": ("m s-1", "velocity away from the wall"),
    "T": ("K", "temperature"),
}
ALONG_THE_WALL = {
    "x": ("m", "distance along the surface"),
    "x_chord": ("1", "fraction of the chord"),
    "u_edge": ("m s-1", "edge velocity"),
    "Re_x": ("1", "local Reynolds number"),
    "Re_theta": ("1", "momentum-thickness Reynolds number"),
    "tau_wall": ("Pa", "wall shear stress"),
    "cf": ("1", "skin friction coefficient"),
    "T_wall": ("K", "wall temperature"),
    "T_adiabatic": ("K", "adiabatic wall temperature"),
    "recovery_factor": ("1", "recovery factor"),
    "q_wall": ("W m-2", "heat flux from wall to fluid"),
    "h": ("W m-2 K-1", "heat transfer coefficient"),
    "Nu": ("1", "local Nusselt number"),
    "St": ("1", "Stanton number"),
    "delta_99": ("m", "99 % thickness of the velocity layer"),
    "delta_thermal": ("m", "99 % thickness of the thermal layer"),
    "displacement_thickness": ("m", "displacement thickness"),
    "momentum_thickness": ("m", "momentum thickness"),
    "shape_factor": ("1", "shape factor"),
    "intermittency": ("1", "intermittency"),
    "cf_error": ("1", "estimated relative numerical error of cf"),
    "Nu_error": ("1", "estimated relative numerical error of Nu"),
}
_SCALARS = {
    "Re_L": ("1", "Reynolds number on the reference length"),
    "Pr": ("1", "Prandtl number"),
    "drag": ("N", "friction drag"),
    "drag_error": ("1", "estimated relative numerical error of the drag"),
    "profile_drag": ("N", "profile drag of this side, by Squire and Young"),
    "heat_rate": ("W", "heat rate from wall to fluid"),
    "heat_rate_error": ("1", "estimated relative numerical error of the heat rate"),
    "cf_mean": ("1", "mean skin friction coefficient"),
    "h_mean": ("W m-2 K-1", "mean heat transfer coefficient"),
    "Nu_mean": ("1", "mean Nusselt number"),
    "T_wall_mean": ("K", "mean wall temperature"),
    "T_wall_max": ("K", "highest wall temperature"),
    "x_separation": ("m", "place of separation"),
    "separation_angle": ("degree", "angle of separation from the stagnation point"),
    "x_transition": ("m", "place where transition starts"),
    "momentum_balance": ("1", "relative residual of the momentum integral equation"),
    "energy_balance": ("1", "relative residual of the energy integral equation"),
    "u_stream": ("m s-1", "stream velocity"),
    "T_stream": ("K", "stream temperature"),
    "reference_length": ("m", "reference length"),
    "area": ("m2", "wetted area that the totals cover"),
    "T_properties": ("K", "temperature at which the properties are taken"),
    "density": ("kg m-3", "density"),
    "viscosity": ("Pa s", "dynamic viscosity"),
    "kinematic_viscosity": ("m2 s-1", "kinematic viscosity"),
    "conductivity": ("W m-1 K-1", "thermal conductivity"),
    "specific_heat": ("J kg-1 K-1", "specific heat"),
    "Re_stream": ("1", "Reynolds number on the diameter and the stream's properties"),
    "Pr_stream": ("1", "Prandtl number of the stream"),
    "Pr_wall": ("1", "Prandtl number at the mean wall temperature"),
    "conductivity_stream": ("W m-1 K-1", "thermal conductivity of the stream"),
}
VARIABLES = _FIELDS | ALONG_THE_WALL | _SCALARS


def describe(name: str, dimensionless: bool) -> dict[str, str]:
    units, long_name = VARIABLES[name]
    return {"units": "1" if dimensionless and units != "degree" else units, "long_name": long_name}
