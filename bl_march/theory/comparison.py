"""A result beside the exact solution, the correlations and the analogies."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.floating_point import quiet_numpy
from bl_march.records.diagnostic import as_attributes, warning
from bl_march.results.diagnostics import records_of
from bl_march.results.netcdf import Result, single
from bl_march.theory.chosen_correlation import Catalogue, Evaluation
from bl_march.theory.ducts import duct_evaluations, exact_in_a_duct, heat_to_the_outlet
from bl_march.theory.layer_kind import LayerKind, layer_kind
from bl_march.theory.mass_transfer import as_heat, by_the_analogies, in_its_own_terms
from bl_march.theory.plate import exact_values, plate_evaluations
from bl_march.theory.round_bodies import whole_areas, whole_body_evaluations
from bl_march.theory.still_fluid import exact_in_still_fluid, still_fluid_evaluations

COMPARED = ("cf", "Nu", "delta_99", "cf_mean", "Nu_mean")
_IN_A_DUCT = ("friction_factor", "Nu", "Nu_mean")
_IN_STILL_FLUID = ("tau_wall", "Nu", "delta_99", "Nu_mean")
_Variables = dict[str, tuple[object, ...]]


def _correlated(name: str, found: Evaluation | None, like: xr.DataArray, suffix: str = "correlation") -> _Variables:
    """Return a correlation's value, formula and range under `name`, in the shape and the units of `like`."""

    def entry(values: Array | float, description: str, units: str = "1") -> tuple[object, ...]:
        return like.dims, values, {"units": units, "long_name": description}

    blank = np.full(like.shape, "")
    found = found or Evaluation(np.full(like.shape, np.nan), blank, blank)
    stem = name if suffix == "correlation" else f"{name}_{suffix}"
    return {
        f"{name}_{suffix}": entry(found.value, f"{like.attrs['long_name']}, from a correlation", like.attrs["units"]),
        f"{stem}_formula": entry(found.formula, f"the correlation used for {stem}"),
        f"{stem}_in_range": entry(
            (found.violation == "") & np.isfinite(found.value), "whether that is within its range"
        ),
        f"{stem}_remark": entry(found.violation, "why that is out of range"),
    }


def _side_by_side(marched: xr.DataArray, exact: Array | float | None, found: Evaluation | None) -> _Variables:
    name, units, long_name = str(marched.name), marched.attrs["units"], marched.attrs["long_name"]
    return {
        f"{name}_marched": (marched.dims, marched.values, {"units": units, "long_name": f"{long_name}, marched"}),
        f"{name}_exact": (
            marched.dims,
            np.full(marched.shape, exact),
            {"units": units, "long_name": f"{long_name}, exact"},
        ),
    } | _correlated(name, found, marched)


def _scaled(found: Evaluation | None, factor: float) -> Evaluation | None:
    return found._replace(value=found.value * factor) if found else None


def _heat_rate(result: xr.Dataset, kind: LayerKind, h: Evaluation | None) -> Evaluation | None:
    """Return h A ΔT. Under a given flux, return the sum of that flux."""
    if h is None:
        return None
    if kind.duct and not kind.flux_wall:
        return heat_to_the_outlet(result, kind, h)
    if kind.round_body:
        area = whole_areas(result)[0]
        if kind.heat_is_given:
            return Evaluation(
                np.asarray(float(result["q_wall"][-1]) * area), np.asarray("the given flux, all round"), np.asarray("")
            )
        return _scaled(h, area * float(result["T_wall_mean"] - result["T_stream"]))
    if kind.real_wall:
        return None
    if kind.heat_is_given:
        return h._replace(value=result["heat_rate"].values, formula=np.asarray("the given flux"))
    return _scaled(h, float(result["heat_rate"] / result["h_mean"]))


def _in_newtons_and_watts(result: xr.Dataset, kind: LayerKind, evaluations: dict[str, Evaluation]) -> _Variables:
    """Return the textbook's totals. On a cylinder or a sphere they are for the whole body."""
    drag = evaluations.get("drag")
    if "cf_mean" in evaluations:
        drag = _scaled(
            evaluations["cf_mean"], float(0.5 * result["density"] * result["u_stream"] ** 2 * result["area"])
        )
    variables = _correlated("drag", drag, result["drag"])
    if kind.duct:
        variables |= _correlated(
            "pressure_drop_outlet", evaluations["pressure_drop_outlet"], result["pressure_drop_outlet"]
        )
    if not kind.heated:
        return variables
    per_nusselt = float(result["conductivity"] / result["reference_length"])
    for suffix, nusselt in (
        ("correlation", evaluations.get("Nu_whole", evaluations.get("Nu_mean"))),
        ("alternative", evaluations.get("Nu_alternative")),
    ):
        if nusselt or suffix == "correlation":
            h = _scaled(nusselt, per_nusselt)
            variables |= _correlated("h_mean", h, result["h_mean"], suffix)
            variables |= _correlated("heat_rate", _heat_rate(result, kind, h), result["heat_rate"], suffix)
    for name in evaluations.keys() & {"heat_rate", "T_wall_max"}:
        variables |= _correlated(name, evaluations[name], result[name])
    if "Nu_whole" in evaluations:
        # On a cylinder it is quoted on the stream's conductivity, as Zukauskas has it.
        ratio = float(result["conductivity"] / result.get("conductivity_stream", result["conductivity"]))
        variables |= _correlated("Nu_whole", _scaled(evaluations["Nu_whole"], ratio), result["Nu_mean"])
        variables["heat_rate_whole_correlation"] = variables["heat_rate_correlation"]
    return variables


def _evaluations(result: xr.Dataset, kind: LayerKind, catalogue: Catalogue) -> dict[str, Evaluation]:
    if kind.duct:
        return duct_evaluations(result, kind, catalogue)
    if kind.still:
        return still_fluid_evaluations(result, kind, catalogue)
    if kind.round_body:
        return whole_body_evaluations(result, kind, catalogue)
    return plate_evaluations(result, kind, catalogue)


def _of_mass_transfer(result: xr.Dataset, kind: LayerKind, catalogue: Catalogue) -> _Variables:
    """Compare the Sherwood numbers. A round body has its correlation in the result itself."""
    evaluations = {} if kind.round_body or not kind.humid else _evaluations(*as_heat(result, kind), catalogue)
    variables: _Variables = {}
    for name, like in (("Sh", "Nu"), ("Sh_mean", "Nu_mean")):
        variables |= _side_by_side(
            result[name], np.nan, in_its_own_terms(evaluations[like]) if like in evaluations else None
        )
    for suffix, found in by_the_analogies(result, kind).items():
        variables |= _correlated("Sh_mean", found, result["Sh_mean"], suffix)
    return variables


@quiet_numpy()
def compare(result: Result, variants: Mapping[str, float | None] | None = None) -> xr.Dataset:
    """Set the marched values beside exact solutions and textbook correlations.

    Args:
        result: A result, or the path of its netCDF file.
        variants: The correlations to use in place of the usual ones. Each name has None, or one of the rounded
            constants that textbooks give. docs/correlations.md lists them.

    Returns:
        A Dataset with marched, exact and correlated values along x, and with the textbook's drag, heat rate and mean
        heat transfer coefficient. All are in SI.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> comparison = bl_march.compare(result, {"laminar_thickness": 5.0})
        >>> "x" in comparison.dims
        True
    """
    result = single(result)
    kind, catalogue = layer_kind(result), Catalogue(variants or {})
    exact, evaluations = (
        (exact_in_a_duct if kind.duct else exact_in_still_fluid if kind.still else exact_values)(result, kind),
        _evaluations(result, kind, catalogue),
    )
    variables: _Variables = {
        name: ("x", result[name].values, result[name].attrs) for name in ("Re_x", "Gr_x") if name in result
    }
    for name in _IN_A_DUCT if kind.duct else _IN_STILL_FLUID if kind.still else COMPARED:
        if name in result:
            variables |= _side_by_side(result[name], exact.get(name, np.nan), evaluations.get(name))
    for name in ("cf", "Nu"):
        if f"{name}_other" in evaluations:
            variables |= _correlated(name, evaluations[f"{name}_other"], result[name], "alternative")
    if kind.heated and not kind.still:
        ratio = 2 * result["St"].values / result["cf"].values
        variables["reynolds_analogy"] = ("x", ratio, {"units": "1", "long_name": "2 St / cf"})
        colburn = ratio * float(result["Pr"]) ** (2 / 3)
        variables["colburn_analogy"] = ("x", colburn, {"units": "1", "long_name": "2 j / cf, with j = St Pr^(2/3)"})
    variables |= _in_newtons_and_watts(result, kind, evaluations) | (
        _of_mass_transfer(result, kind, catalogue) if kind.mass_transfer else {}
    )
    ignored = [
        warning("variant_unused", "The correlation {name} does not apply to this layer, so it is not used.", name=name)
        for name in catalogue.unused()
    ]
    attributes = {name: result.attrs[name] for name in ("title", "status")}
    attributes |= as_attributes([*records_of(result), *ignored])
    return xr.Dataset(variables, {"x": result["x"].variable}, attributes)
