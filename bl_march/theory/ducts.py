"""The exact values and the correlations of a duct."""

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.correlations import graetz
from bl_march.correlations.ducts import LIQUID_METAL, annulus_friction, jones_factor
from bl_march.physics.fluids.properties import GAS_DENSITY
from bl_march.results.stored_case import kind_of, stored_case
from bl_march.theory.chosen_correlation import Catalogue, Evaluation, evaluate, evaluate_by_source, with_violation
from bl_march.theory.layer_kind import LayerKind
from bl_march.theory.reference_state import Reference, ratios
from bl_march.theory.still_fluid import chimney_evaluations

# Above this Pr the flow develops so much sooner than the heat that the inlet does not matter.
_SIMULTANEOUS_PRANDTL = 5
_TURBULENT_ENTRANCE = 60  # In a duct of fewer diameters, the mean is noticeably above the developed value.


def _developed_inlet(result: xr.Dataset) -> bool:
    return bool(stored_case(result)["body"]["inlet"] == "developed")


def exact_in_a_duct(result: xr.Dataset, kind: LayerKind) -> dict[str, Array | float]:
    """Return Poiseuille's friction and Graetz's series, behind a developed laminar inlet."""
    if not _developed_inlet(result) or result["intermittency"].max() > 0 or kind.variable or kind.buoyant or kind.humid:
        return {}
    if kind.shape not in ("pipe", "channel"):
        return {}
    is_pipe, reynolds = kind.shape == "pipe", float(result["Re_L"])
    values: dict[str, Array | float] = {"friction_factor": (64 if is_pipe else 96) / reynolds}
    if kind.heated and kind.wall_exponent == 0 and not (kind.real_wall or kind.two_walls):
        distance = (result["x"].values - kind.unheated_length) / float(
            result["reference_length"] * reynolds * result["Pr"]
        )
        distance = np.where(distance >= graetz.NEAREST, distance, np.nan)
        values["Nu"] = graetz.nusselt(distance, is_pipe, not kind.flux_wall)
        if not kind.flux_wall:
            values["Nu_mean"] = graetz.mean_nusselt(distance[-1], is_pipe)
    return values


def _bulk(result: xr.Dataset, kind: LayerKind, mean: bool) -> Reference:
    if not kind.variable:
        return Reference(float(result.get("Pr", np.nan)))
    inlet = float(result["T_stream"])
    return ratios(result, (inlet + float(result["T_outlet"])) / 2 if mean else result["T_bulk"].values, inlet)


def _aspect(result: xr.Dataset) -> tuple[float, ...]:
    """Return the further argument that the laws of a rectangle or an annulus take."""
    body = stored_case(result)["body"]
    keys = {"rectangle": ("gap", "width"), "annulus": ("inner_diameter", "diameter")}.get(body["shape"], ())
    return (min(body[key] for key in keys) / max(body[key] for key in keys),) if keys else ()


def _near_area(result: xr.Dataset) -> float:
    """Return the area of `wall` alone."""
    far_ring = 1 / (_aspect(result) or (1,))[0] if kind_of(result).two_walls else 0
    return float(result["area"]) / (1 + far_ring)


def _friction(
    result: xr.Dataset, kind: LayerKind, catalogue: Catalogue, reynolds: Array | float, violation: str
) -> Evaluation:
    if result["intermittency"].max() == 0:
        return evaluate(catalogue[f"{kind.shape}_friction"], violation, reynolds, *_aspect(result))
    if kind.shape == "rectangle":
        reynolds = reynolds * jones_factor(*_aspect(result))
    elif kind.shape == "annulus":  # Jones and Leung use the Re that gives a pipe the same laminar friction.
        reynolds = 64 / annulus_friction.unchecked(reynolds, *_aspect(result))
    case = stored_case(result)
    ks = case.get("wall", {}).get("roughness", 0.0)
    uniform = isinstance(ks, float) and case.get("far_wall", {}).get("roughness", ks) == ks
    relative = ks / float(result["reference_length"]) if uniform else 0
    return evaluate_by_source(
        catalogue["colebrook"], violation or "roughness not uniform" * (not uniform), reynolds, relative
    )


def _turbulent_heat(
    result: xr.Dataset, kind: LayerKind, catalogue: Catalogue, groups: tuple[Array | float, ...], violation: str
) -> list[Evaluation]:
    violation = violation or "rough wall" * kind.rough
    laws = [
        evaluate_by_source(catalogue["gnielinski"], violation, *groups),
        evaluate_by_source(catalogue["dittus_boelter"], violation, *groups, float(result["heat_rate"]) >= 0),
    ]
    if result["Pr"] < LIQUID_METAL and kind.shape == "pipe":
        return [
            evaluate_by_source(
                catalogue["skupinski"], violation or "needs a uniform flux" * (not kind.flux_wall), *groups
            ),
            laws[0],
        ]
    if kind.shape == "annulus":
        return [evaluate_by_source(catalogue["petukhov_roizen"], violation, *groups, *_aspect(result)), laws[0]]
    return laws if catalogue.choice("gnielinski", "dittus_boelter") == "gnielinski" else laws[::-1]


def _heat_evaluations(
    result: xr.Dataset, kind: LayerKind, catalogue: Catalogue, violation: str
) -> dict[str, Evaluation]:
    violation = violation or "both walls heated" * kind.far_wall_heated or "viscous heating" * kind.pipeline
    local, mean = (_bulk(result, kind, each) for each in (False, True))
    run = result["x"].values - kind.unheated_length
    diameters, reynolds = np.where(run > 0, run, np.nan) / float(result["reference_length"]), float(result["Re_L"])
    here, whole = (reynolds / local.viscosity + 0 * diameters, local.prandtl), (reynolds / mean.viscosity, mean.prandtl)
    developing = ~(run >= float(result["thermal_entrance_length"]))
    if result["intermittency"].max() > 0:
        evaluations = dict(
            zip(("Nu", "Nu_other"), _turbulent_heat(result, kind, catalogue, here, violation), strict=True)
        )
        evaluations = {name: with_violation(each, developing, "still developing") for name, each in evaluations.items()}
        short = violation or f"needs {_TURBULENT_ENTRANCE} diameters" * bool(diameters[-1] < _TURBULENT_ENTRANCE)
        evaluations |= dict(
            zip(("Nu_mean", "Nu_alternative"), _turbulent_heat(result, kind, catalogue, whole, short), strict=True)
        )
    else:
        violation = (
            violation
            or "variable properties" * kind.variable
            or "wall not uniformly heated" * (kind.wall_exponent != 0)
        )
        name = "one_wall" if kind.shape == "channel" and kind.two_walls else kind.shape
        if name == "annulus" and kind.flux_wall:
            return {}
        law, aspect = catalogue[f"{name}{'_flux' * kind.flux_wall}_nusselt"], _aspect(result)
        evaluations = {"Nu": with_violation(evaluate(law, violation, here[0], *aspect), developing, "still developing")}
        evaluations["Nu_mean"] = with_violation(
            evaluate(law, violation, whole[0], *aspect),
            not run[-1] > 10 * result["thermal_entrance_length"],
            "the entrance counts",
        )
        if kind.shape == "pipe" and not kind.flux_wall:
            violation = violation or "needs a developed inlet, or Pr ≥ 5" * bool(
                not _developed_inlet(result) and whole[1] < _SIMULTANEOUS_PRANDTL
            )
            evaluations["Nu_other"] = evaluate(catalogue["graetz_nusselt"], violation, *here, diameters)
            evaluations["Nu_mean"] = evaluate_by_source(catalogue["hausen"], violation, *whole, diameters[-1])
    return evaluations | {
        name: evaluations[name]._replace(value=evaluations[name].value * mean.conductivity)
        for name in ("Nu_mean", "Nu_alternative")
        if name in evaluations
    }


def duct_evaluations(result: xr.Dataset, kind: LayerKind, catalogue: Catalogue) -> dict[str, Evaluation]:
    """Evaluate a duct's correlations. `pressure_drop_outlet` and `drag` are those of developed flow all along."""
    x, violation, mean = result["x"].values, "buoyancy" * kind.buoyant, _bulk(result, kind, mean=True)
    reynolds, diameter, entrance = (float(result[name]) for name in ("Re_L", "reference_length", "entrance_length"))
    local = _friction(result, kind, catalogue, reynolds / _bulk(result, kind, mean=False).viscosity + 0 * x, violation)
    whole = with_violation(
        _friction(result, kind, catalogue, reynolds / mean.viscosity, violation),
        not x[-1] > 10 * entrance,
        "the entrance counts",
    )
    dynamic = 0.5 * (reynolds * float(result["viscosity"]) / diameter) ** 2 / (float(result["density"]) * mean.density)
    evaluations = {
        "friction_factor": with_violation(local, ~(x >= entrance), "still developing"),
        "drag": whole._replace(value=whole.value / 4 * dynamic * float(result["area"])),
        "pressure_drop_outlet": with_violation(
            whole._replace(
                value=whole.value * dynamic * x[-1] / diameter + float(result.get("pressure_drop_minor", 0))
            ),
            kind.pipeline and kind.variable and float(result["density"]) < GAS_DENSITY,
            "the gas thins",
        ),
    }
    evaluations |= _heat_evaluations(result, kind, catalogue, violation) if kind.heated else {}
    return evaluations | (chimney_evaluations(result, kind, catalogue) if kind.chimney else {})


def heat_to_the_outlet(result: xr.Dataset, kind: LayerKind, h: Evaluation) -> Evaluation | None:
    """Return ṁ cp (Tw - T_in) (1 - exp(-h A / ṁ cp)), for a wall at one temperature."""
    if kind.flux_wall or kind.wall_exponent != 0:
        return None
    mean = _bulk(result, kind, mean=True)
    capacity = (
        float(result["mass_flow"] * result["conductivity"] / result["viscosity"])
        * mean.prandtl
        * mean.conductivity
        / mean.viscosity
    )
    area = float(_near_area(result) * (1 - kind.unheated_length / result["x"][-1]))
    return h._replace(
        value=capacity * float(result["T_wall"][-1] - result["T_stream"]) * -np.expm1(-h.value * area / capacity)
    )
