"""What a result takes for granted, in a line."""

import xarray as xr

from bl_march.case.kind import CaseKind
from bl_march.case.model import Case
from bl_march.case.schema import EDGE_KEYS
from bl_march.case.wall_rules import LOADS, walls
from bl_march.results.stored_case import case_of, kind_of
from bl_march.simulation.setup.duct import duct_of

_PROPERTIES = {
    "constant": "constant properties",
    "film": "film properties",
    "stream": "the stream's properties",
    "variable": "variable properties",
}
_MODELS = {
    "cebeci-smith": "Cebeci-Smith",
    "spalart-allmaras": "Spalart-Allmaras",
    "sst": "SST",
    "launder-sharma": "Launder-Sharma",
}


def _of_the_outer_flow(case: Case, kind: CaseKind) -> list[str]:
    if kind.interaction:
        return ["outer flow displaced by the layer" + "s and the wake" * kind.airfoil]
    if kind.airfoil and not case.body.file:
        return ["inviscid outer flow"]
    if kind.round_body and not kind.at_rest and not case.stream.given(*EDGE_KEYS):
        return ["Hiemenz's outer flow" if case.body.outer_flow == "hiemenz" else "potential outer flow"]
    is_flat = (duct := duct_of(case)) and not duct.curvature
    return [f"marched as {'two plates' if is_flat else 'a pipe'}"] * (kind.shape == "rectangle") + [
        f"{case.body.inlet} inlet"
    ] * kind.duct


def assumptions(result: xr.Dataset) -> str:
    case, kind = case_of(result), kind_of(result)
    parts, tables = ["steady 2D flow" if kind.narrow_parts or kind.transient else "steady 2D"], walls(case).values()
    if result["intermittency"].max() > 0:
        with_gamma = bool(case.transition and case.transition.criterion == "gamma")
        parts.append(f"{_MODELS[case.model.turbulence]} turbulence" + " with γ" * with_gamma)
        parts.append("rough wall" if kind.rough else "smooth wall")
    else:
        parts.append("laminar")
    parts += ["a moving wall"] * kind.moving + ["Smith and Kuethe's stream turbulence"] * kind.stream_turbulence
    parts += [*_of_the_outer_flow(case, kind), _PROPERTIES[result.attrs["properties"]]]
    if kind.heated:
        present = {
            "buoyancy": kind.buoyant,
            "radiation": kind.radiates or any(wall.back and wall.back.emissivity for wall in tables),
            "conduction in the wall": any(wall.layer for wall in tables),
            "viscous heating": case.model.dissipation,
        }
        parts += [f"no {name}" for name, is_there in present.items() if not is_there]
    if case.wall.wet and kind.heated and not case.wall.given("temperature", "back", *LOADS):
        parts.append("an insulated wall")
    if kind.has_heaters:
        parts.append(
            "flat parts, no heat across the stream in the fluid"
            if kind.narrow_parts
            else "heaters span the whole width"
        )
    return ", ".join(parts)
