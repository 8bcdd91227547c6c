"""Fluid properties: constants, tables, CoolProp's fluids and the perfect gas."""
