"""The registry of every variable that a result can have. docs/output.md lists them for users."""

from bl_march.records.units import TEMPERATURE_DIFFERENCE
from bl_march.records.variable import ALONG_X, FIELD, Between, Scalar, Sides, Variable

VARIABLES = {
    "eta": Variable("1", "scaled distance from the wall", ("eta",)),
    "y": Variable("m", "distance from the wall", FIELD, symbol="$y$"),
    "u": Variable("m s-1", "velocity along the wall", FIELD, symbol="$u$"),
    "v": Variable("m s-1", "velocity away from the wall", FIELD, symbol="$v$"),
    "T": Variable("K", "temperature", FIELD, symbol="$T$"),
    "vapour_fraction": Variable("1", "mass fraction of the vapour", FIELD, symbol="vapour's mass fraction"),
    "eddy_viscosity": Variable("Pa s", "eddy viscosity", FIELD, needs_density=True),
    "nu_tilde": Variable("m2 s-1", "Spalart and Allmaras' working viscosity", FIELD),
    "k": Variable("m2 s-2", "turbulent kinetic energy", FIELD),
    "omega": Variable("s-1", "specific rate of dissipation", FIELD),
    "epsilon": Variable("m2 s-3", "Launder and Sharma's rate of dissipation", FIELD),
    "gamma": Variable("1", "intermittency of the transition model", FIELD),
    "depth": Variable("m", "depth in the wall, from the wetted face", ("depth",)),
    "T_solid": Variable("K", "temperature in the wall", ("x", "depth")),
    "z": Variable("m", "distance across the width, from its left edge", ("z",)),
    "T_surface": Variable("K", "temperature of the wall's face", ("x", "z")),
    "T_far_surface": Variable("K", "temperature of the far wall's face", ("x", "z")),
    "T_junction": Variable("K", "junction temperature of the heater", ("heater",), sides=Sides.MEAN),
    "heater": Variable("1", "name of the heater", ("heater",), sides=Sides.SHARED),
    "T_heater_max": Variable("K", "highest wall temperature on the heater", ("heater",), sides=Sides.GREATEST),
    "T_heater_min": Variable("K", "lowest wall temperature on the heater", ("heater",), sides=Sides.LEAST),
    "side": Variable("1", "side of the airfoil", ("side",)),
    "T_heater_mean": Variable("K", "mean wall temperature on the heater", ("heater",), sides=Sides.MEAN),
    "x": Variable("m", "distance along the surface", ALONG_X, symbol="$x$"),
    "x_chord": Variable("1", "fraction of the chord", ALONG_X),
    "pressure_coefficient": Variable("1", "pressure coefficient", ALONG_X, symbol="$c_p$"),
    "u_edge": Variable("m s-1", "edge velocity", ALONG_X),
    "u_wall": Variable("m s-1", "velocity of the wall", ALONG_X),
    "T_edge": Variable("K", "edge temperature", ALONG_X),
    "p_edge": Variable("Pa", "edge pressure", ALONG_X),
    "mach_edge": Variable("1", "edge Mach number", ALONG_X),
    "u_max": Variable("m s-1", "highest velocity in the layer", ALONG_X),
    "Gr_x": Variable("1", "local Grashof number", ALONG_X, symbol="Gr$_x$"),
    "Re_x": Variable("1", "local Reynolds number, on x and the edge's speed and properties", ALONG_X, symbol="Re$_x$"),
    "Re_theta": Variable(
        "1",
        "Reynolds number on the momentum thickness and the edge's speed and properties",
        ALONG_X,
        symbol=r"Re$_\theta$",
    ),
    "tau_wall": Variable("Pa", "wall shear stress", ALONG_X, symbol="wall shear", needs_density=True),
    "tau_far_wall": Variable("Pa", "shear stress on the far wall", ALONG_X),
    "friction_velocity": Variable("m s-1", "friction velocity", ALONG_X),
    "viscous_length": Variable("m", "viscous length: the height at which y+ is 1", ALONG_X),
    "cf": Variable("1", "skin friction coefficient, on the local edge speed and density", ALONG_X, symbol="$c_f$"),
    "friction_factor": Variable("1", "Darcy friction factor, from the wall shear", ALONG_X, symbol="Darcy's $f$"),
    "pressure_drop": Variable(
        "Pa", "pressure drop from the inlet", ALONG_X, symbol="pressure drop", needs_density=True
    ),
    "T_bulk": Variable("K", "bulk temperature", ALONG_X),
    "T_wall": Variable("K", "wall temperature", ALONG_X, symbol="wall temperature"),
    "T_back": Variable("K", "temperature of the wall's back", ALONG_X),
    "T_back_bulk": Variable("K", "bulk temperature of the second stream", ALONG_X),
    "T_far_wall": Variable("K", "temperature of the far wall", ALONG_X),
    "T_far_back": Variable("K", "temperature of the far wall's back", ALONG_X),
    "T_adiabatic": Variable("K", "adiabatic wall temperature", ALONG_X),
    "recovery_factor": Variable("1", "recovery factor", ALONG_X),
    "q_wall": Variable("W m-2", "heat flux from wall to fluid", ALONG_X, symbol="wall heat flux"),
    "q_far_wall": Variable("W m-2", "heat flux from the far wall to the fluid", ALONG_X),
    "q_supplied": Variable("W m-2", "heat flux supplied to the wall", ALONG_X),
    "q_radiation": Variable("W m-2", "heat flux radiated", ALONG_X),
    "q_back": Variable("W m-2", "heat flux lost at the back", ALONG_X),
    "h": Variable(
        "W m-2 K-1",
        "heat transfer coefficient, on the wall's temperature less that of the stream, the bulk or the adiabatic wall",
        ALONG_X,
        symbol="$h$",
    ),
    "Nu": Variable("1", "local Nusselt number, on x or on a duct's hydraulic diameter", ALONG_X, symbol="Nu$_x$"),
    "St": Variable("1", "Stanton number", ALONG_X, symbol="St"),
    "mass_flux": Variable(
        "kg m-2 s-1",
        "mass flux of the vapour from the wall",
        ALONG_X,
        symbol="mass flux",
        between=Between.MASS_TRANSFER,
        needs_density=True,
    ),
    "mass_flux_far_wall": Variable(
        "kg m-2 s-1", "mass flux of the vapour from the far wall", ALONG_X, between=Between.MASS_TRANSFER
    ),
    "q_latent": Variable("W m-2", "latent heat flux from the wall", ALONG_X, between=Between.MASS_TRANSFER),
    "vapour_fraction_wall": Variable("1", "mass fraction of the vapour at the wall", ALONG_X),
    "vapour_fraction_bulk": Variable("1", "bulk mass fraction of the vapour", ALONG_X),
    "h_mass": Variable("m s-1", "mass transfer coefficient", ALONG_X, between=Between.MASS_TRANSFER),
    "Sh": Variable("1", "local Sherwood number", ALONG_X, symbol="Sh$_x$", between=Between.MASS_TRANSFER),
    "Sh_error": Variable("1", "estimated relative numerical error of Sh", ALONG_X, between=Between.LINEAR),
    "delta_vapour": Variable("m", "99 % thickness of the vapour's layer", ALONG_X),
    "delta_99": Variable("m", "99 % thickness of the velocity layer", ALONG_X, symbol=r"$\delta_{99}$"),
    "delta_thermal": Variable("m", "99 % thickness of the thermal layer", ALONG_X),
    "displacement_thickness": Variable("m", "displacement thickness", ALONG_X, symbol=r"$\delta^*$"),
    "momentum_thickness": Variable("m", "momentum thickness", ALONG_X),
    "shape_factor": Variable("1", "shape factor", ALONG_X, symbol="shape factor, $H$"),
    "intermittency": Variable("1", "intermittency", ALONG_X, between=Between.LINEAR),
    "n_factor": Variable("1", "amplification factor N", ALONG_X, between=Between.LINEAR),
    "cf_error": Variable("1", "estimated relative numerical error of cf", ALONG_X, between=Between.LINEAR),
    "Nu_error": Variable("1", "estimated relative numerical error of Nu", ALONG_X, between=Between.LINEAR),
    "Re_L": Variable(
        "1",
        "Reynolds number on the reference length and the stream's speed, or a duct's mean speed",
        symbol="Re$_L$",
        sides=Sides.SHARED,
    ),
    "Ra_L": Variable("1", "Rayleigh number on the reference length and the mean temperature difference"),
    "Pr": Variable("1", "Prandtl number", sides=Sides.SHARED),
    "drag": Variable("N", "friction drag", label="friction drag", sides=Sides.SUM, needs_density=True),
    "drag_error": Variable("1", "estimated relative numerical error of the drag", sides=Sides.GREATEST),
    "profile_drag": Variable(
        "N", "profile drag of this side, by Squire and Young", label="profile drag", sides=Sides.SUM, needs_density=True
    ),
    "lift_coefficient": Variable("1", "lift coefficient", label="lift coefficient"),
    "lift_coefficient_error": Variable("1", "estimated absolute numerical error of the lift coefficient"),
    "drag_coefficient": Variable("1", "drag coefficient", label="drag coefficient"),
    "drag_coefficient_error": Variable("1", "estimated relative numerical error of the drag coefficient"),
    "pressure_drag_coefficient": Variable("1", "part of the drag coefficient that is not friction"),
    "moment_coefficient": Variable(
        "1", "moment coefficient about the quarter chord, nose up", label="moment coefficient"
    ),
    "lift_to_drag": Variable("1", "lift over drag"),
    "lift": Variable("N", "lift"),
    "total_drag": Variable("N", "drag of the whole airfoil, by friction and pressure"),
    "mach_stream": Variable("1", "Mach number of the stream"),
    "heat_rate": Variable("W", "heat rate from wall to fluid", label="heat rate", sides=Sides.SUM),
    "heat_rate_error": Variable("1", "estimated relative numerical error of the heat rate", sides=Sides.GREATEST),
    "heat_supplied": Variable("W", "heat rate supplied to the wall", label="heat supplied", sides=Sides.SUM),
    "heat_released": Variable("W", "heat rate that a moving wall's layers give up", label="heat given up"),
    "heat_radiated": Variable("W", "heat rate radiated", label="radiated", sides=Sides.SUM),
    "heat_back": Variable("W", "heat rate lost at the back", label="lost at the back", sides=Sides.SUM),
    "heat_latent": Variable("W", "latent heat rate from the wall", label="latent heat", sides=Sides.SUM),
    "evaporation_rate": Variable(
        "kg s-1", "evaporation rate; dew is negative", label="evaporation", sides=Sides.SUM, needs_density=True
    ),
    "evaporation_rate_error": Variable(
        "1", "estimated relative numerical error of the evaporation rate", sides=Sides.GREATEST
    ),
    "evaporation_rate_whole": Variable(
        "kg s-1", "evaporation rate of the whole body, from a correlation", label="evaporation"
    ),
    "evaporation_rate_whole_spread": Variable("1", "relative spread of that between correlations"),
    "heat_latent_whole": Variable("W", "latent heat rate from the whole body, from a correlation", label="latent heat"),
    "Sh_whole": Variable("1", "mean Sherwood number of the whole body, from a correlation", label="mean Sh"),
    "h_mass_mean": Variable("m s-1", "mean mass transfer coefficient", label="mean h of mass", sides=Sides.MEAN),
    "Sh_mean": Variable("1", "mean Sherwood number", sides=Sides.MEAN),
    "Sc": Variable("1", "Schmidt number", sides=Sides.SHARED),
    "diffusivity": Variable("m2 s-1", "diffusivity of the vapour", sides=Sides.SHARED),
    "vapour_fraction_stream": Variable("1", "mass fraction of the vapour in the stream", sides=Sides.SHARED),
    "T_dew_point": Variable("K", "dew point of the stream", sides=Sides.SHARED),
    "T_wet_bulb": Variable("K", "thermodynamic wet-bulb temperature of the stream", sides=Sides.SHARED),
    "vapour_balance": Variable("1", "relative residual of the vapour's balance", sides=Sides.GREATEST),
    "heat_rate_whole": Variable(
        "W", "heat rate from the whole body to the fluid, from a correlation", label="heat rate"
    ),
    "h_whole": Variable(
        "W m-2 K-1", "mean heat transfer coefficient of the whole body, from a correlation", label="mean h"
    ),
    "Nu_whole": Variable("1", "mean Nusselt number of the whole body, from a correlation", label="mean Nu"),
    "pressure_coefficient_min": Variable("1", "lowest pressure coefficient"),
    "heat_rate_whole_spread": Variable("1", "relative spread of that between correlations"),
    "heat_radiated_whole": Variable("W", "heat rate radiated by the whole body", label="radiated"),
    "T_wall_whole": Variable("K", "wall temperature of the whole body, from a correlation", label="wall temperature"),
    "T_outlet_whole": Variable(
        "K", "outlet temperature of a horizontal pipe, from a correlation", label="outlet temperature"
    ),
    "drag_whole": Variable("N", "drag of the whole body, wake included, from a correlation", label="total drag"),
    "drag_whole_spread": Variable("1", "relative spread of that between correlations"),
    "cf_mean": Variable(
        "1",
        "mean skin friction coefficient, on the stream's speed and the wetted area",
        symbol="mean $c_f$",
        sides=Sides.MEAN,
    ),
    "h_mean": Variable(
        "W m-2 K-1",
        "mean heat transfer coefficient: the mean heat flux over the mean temperature difference",
        label="mean h",
        symbol="mean $h$",
        sides=Sides.MEAN,
    ),
    "Nu_mean": Variable(
        "1", "mean Nusselt number, on the mean h and the reference length", symbol="mean Nu", sides=Sides.MEAN
    ),
    "T_wall_mean": Variable("K", "mean wall temperature", label="mean wall", sides=Sides.MEAN),
    "T_surface_error": Variable(
        "1", "estimated numerical error of the surface temperature, over its highest rise", sides=Sides.GREATEST
    ),
    "T_wall_max": Variable("K", "highest wall temperature", label="hottest wall", sides=Sides.GREATEST),
    "pressure_drop_outlet": Variable("Pa", "pressure drop of the whole duct", label="pressure drop"),
    "pressure_drop_friction": Variable("Pa", "part of the pressure drop that wall friction takes"),
    "pressure_drop_acceleration": Variable("Pa", "part of the pressure drop that speeds the fluid up"),
    "pressure_drop_buoyancy": Variable("Pa", "part of the pressure drop from the change in the fluid's weight"),
    "pressure_drop_minor": Variable("Pa", "part of the pressure drop that the fittings take"),
    "static_head": Variable(
        "Pa", "weight of a column of the fluid as it enters, from inlet to outlet", label="static head"
    ),
    "p_outlet": Variable("Pa", "absolute pressure at the outlet"),
    "pumping_power": Variable("W", "power that an ideal pump or fan gives the fluid"),
    "T_far_wall_max": Variable(
        "K", "highest temperature of the far wall", label="hottest far wall", sides=Sides.GREATEST
    ),
    "T_outer_max": Variable("K", "highest temperature of the duct's outer surface", sides=Sides.GREATEST),
    "T_outer_min": Variable("K", "lowest temperature of the duct's outer surface"),
    "heat_loss_per_length": Variable(
        "W m-1", "mean heat loss from the duct's outer surface, per length", label="loss per length"
    ),
    "heat_per_footprint": Variable("W m-2", "heat rate over the chimney's cross-section, with its walls' thickness"),
    "h_back": Variable(
        "W m-2 K-1", "convective heat transfer coefficient of the back, from a correlation", sides=Sides.MEAN
    ),
    "h_far_back": Variable(
        "W m-2 K-1", "convective heat transfer coefficient of the far wall's back, from a correlation"
    ),
    "T_outlet": Variable("K", "bulk temperature at the outlet", label="outlet temperature"),
    "time": Variable("s", "time from the start", ("time",), symbol="time"),
    "T_wall_peak": Variable("K", "highest wall temperature at any time", label="peak wall"),
    "T_junction_peak": Variable("K", "highest junction temperature at any time", ("heater",)),
    "time_of_peak": Variable("s", "time of the highest wall temperature"),
    "time_to_63": Variable("s", "time until the hottest wall has made 63 % of its greatest change"),
    "time_to_95": Variable("s", "time until the hottest wall has made 95 % of its greatest change"),
    "heat_stored": Variable("J", "heat stored in the solid layers since the start", label="heat stored"),
    "T_wall_error": Variable("1", "estimated numerical error of the wall temperature, over its greatest change"),
    "T_back_outlet": Variable("K", "outlet temperature of the second stream", label="second outlet"),
    "effectiveness": Variable("1", "heat rate of the exchanger over the most that its inlets allow"),
    "NTU": Variable("1", "number of transfer units: UA over the smaller capacity rate"),
    "T_back_dew_point": Variable("K", "dew point of the air behind the wall", label="dew point"),
    "dew_margin": Variable(TEMPERATURE_DIFFERENCE, "coldest outer surface less the dew point", label="dew margin"),
    "q_wall_max": Variable(
        "W m-2", "peak heat flux, apart from a leading edge's", label="peak flux", sides=Sides.GREATEST
    ),
    "x_q_wall_max": Variable("m", "place of a nozzle's peak heat flux"),
    "x_T_wall_max": Variable("m", "place of a nozzle's hottest wall"),
    "mass_flow": Variable("kg s-1", "mass flow", label="mass flow"),
    "entrance_length": Variable("m", "length in which the flow develops"),
    "thermal_entrance_length": Variable("m", "heated length in which Nu develops"),
    "mass_balance": Variable("1", "greatest relative error of the mass flow", sides=Sides.GREATEST),
    "x_start": Variable("m", "place where the march starts"),
    "x_separation": Variable("m", "place of separation"),
    "separation_angle": Variable("degree", "angle of separation from the stagnation point"),
    "x_transition": Variable("m", "place where transition starts"),
    "x_reattachment": Variable("m", "place where the first bubble closes"),
    "x_trailing_separation": Variable("m", "place from which the layer is separated up to its end"),
    "x_chord_transition": Variable("1", "fraction of the chord at which transition starts"),
    "x_chord_separation": Variable("1", "fraction of the chord at separation"),
    "x_chord_reattachment": Variable("1", "fraction of the chord at which the first bubble closes"),
    "x_chord_trailing_separation": Variable(
        "1", "fraction of the chord from which the layer is separated up to its end"
    ),
    "momentum_balance": Variable("1", "relative residual of the momentum integral equation", sides=Sides.GREATEST),
    "energy_balance": Variable(
        "1", "relative residual of the energy balance, of the layer or of the whole case", sides=Sides.GREATEST
    ),
    "u_stream": Variable("m s-1", "stream velocity", sides=Sides.SHARED),
    "T_stream": Variable("K", "stream temperature", sides=Sides.SHARED),
    "reference_length": Variable("m", "reference length", sides=Sides.SHARED),
    "area": Variable("m2", "wetted area that the totals cover", sides=Sides.SUM),
    "T_properties": Variable("K", "temperature at which the properties are taken", sides=Sides.SHARED),
    "density": Variable("kg m-3", "density", sides=Sides.SHARED, needs_density=True),
    "viscosity": Variable("Pa s", "dynamic viscosity", sides=Sides.SHARED, needs_density=True),
    "kinematic_viscosity": Variable("m2 s-1", "kinematic viscosity", sides=Sides.SHARED),
    "conductivity": Variable("W m-1 K-1", "thermal conductivity", sides=Sides.SHARED),
    "specific_heat": Variable("J kg-1 K-1", "specific heat", sides=Sides.SHARED, needs_density=True),
    "Re_stream": Variable("1", "Reynolds number on the diameter and the stream's properties"),
    "Pr_stream": Variable("1", "Prandtl number of the stream"),
    "Pr_wall": Variable("1", "Prandtl number at the mean wall temperature"),
    "conductivity_stream": Variable("W m-1 K-1", "thermal conductivity of the stream"),
}
# Each of these has the two ends of the range in which the real value lies, nine times in ten.
RANGED = (
    "drag", "heat_rate", "T_wall_max", "T_wall_peak", "pressure_drop_outlet", "T_outlet", "evaporation_rate",
    "lift_coefficient", "drag_coefficient", *(name for name in VARIABLES if name.endswith("_whole")),
)  # fmt: skip
VARIABLES |= {
    f"{name}_{end}": VARIABLES[name]._replace(long_name=f"{end} end of the range of {name}", label="", symbol="")
    for name in RANGED
    for end in ("low", "high")
}
HEAT = Scalar("T", "T_wall", "T_stream", "delta_thermal", "q_wall", "q_far_wall", "heat_rate", "h_mean")
MASS = Scalar(
    "vapour_fraction", "vapour_fraction_wall", "vapour_fraction_stream", "delta_vapour",
    "mass_flux", "mass_flux_far_wall", "evaporation_rate", "h_mass_mean",
)  # fmt: skip
ALONG_THE_WALL = [name for name, each in VARIABLES.items() if each.dimensions == ALONG_X]


def describe(name: str, dimensionless: bool) -> dict[str, str]:
    """Return the attributes of a variable. In a dimensionless case every unit but the degree is 1."""
    units, long_name = VARIABLES[name][:2]
    attributes = {"units": "1" if dimensionless and units != "degree" else units, "long_name": long_name}
    if name == "depth" and not dimensionless:  # The CF conventions reserve this name, and ask for these with it.
        attributes |= {"standard_name": "depth", "positive": "down"}
    return attributes
