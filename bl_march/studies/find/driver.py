"""`find`: a case solved at the value of one key that meets a target, or gives an optimum."""

import contextlib
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from bl_march.api import Source, load_case, solve
from bl_march.case.model import Case
from bl_march.errors import CaseError, SolverError
from bl_march.reading import units
from bl_march.reading.text import suggestion
from bl_march.records.diagnostic import Diagnostic, Severity, as_attributes, warning
from bl_march.records.units import TEMPERATURE_DIFFERENCE
from bl_march.results.diagnostics import records_of
from bl_march.results.netcdf import at_the_end
from bl_march.results.sides import as_a_whole, has_sides
from bl_march.results.stored_case import in_words, shown_in
from bl_march.studies.find.search import Search, Variable, numeric_key

_MET = 5e-3  # A root that misses by more than this share of the target is a jump, and not the march's own error.
_OF_A_HEATER = re.compile(r"(?:(T_\w+?)\s*[.\[(:]\s*|wall\.heater\.)?(.+?)[\])]?")


def _picked(result: xr.Dataset, name: str) -> xr.DataArray:
    """Return a scalar, a heater's highest temperature by its name, or a heater's value as in T_heater_mean.CPU."""
    result = at_the_end(result)
    if has_sides(result):
        variable, _, side = name.partition(".")
        if side in result["side"] and variable in result and result[variable].dims == ("side",):
            return result[variable].sel(side=side)
        if name in result and result[name].dims == ("side",) and name not in as_a_whole(result):
            raise CaseError(f"{name}: each side has its own. Write {name}.upper or {name}.lower.")
        result = as_a_whole(result)
    scalars = [str(each) for each in result.data_vars if not result[each].ndim]
    if name in scalars:
        return result[name]
    heaters = {str(each).casefold(): each for each in result["heater"].values} if "heater" in result.coords else {}
    if heaters and name in result and result[name].dims == ("heater",):
        return result[name].reduce(np.nanmin if name.endswith("_min") else np.nanmax, keep_attrs=True)
    found = _OF_A_HEATER.fullmatch(name.strip())
    if found and found[2].casefold() in heaters and (variable := found[1] or "T_heater_max") in result:
        return result[variable].sel(heater=heaters[found[2].casefold()])
    choices = [*scalars, *map(str, heaters.values())]
    raise CaseError(
        f"{name}: this case's result has no such scalar or heater.{suggestion(name, choices)} "
        "`bl-march run --json` lists the scalars."
    )


def _in_si(name: str, wanted: object, si: str) -> float:
    try:
        if si == "degree":
            return (
                math.degrees(units.parse_quantity(wanted, units.ANGLE))
                if isinstance(wanted, str) and units.split_quantity(wanted, units.ANGLE)[1]
                else units.parse_quantity(wanted, units.PURE)
            )
        if si == TEMPERATURE_DIFFERENCE:  # A difference is counted from the zero of its own scale.
            unit = units.split_quantity(wanted, units.TEMPERATURE)[1] if isinstance(wanted, str) else ""
            if not unit:
                return float(units.parse_quantity(wanted, units.PURE))
            return units.parse_quantity(wanted, units.TEMPERATURE) - units.parse_unit(unit, units.TEMPERATURE).offset
        kind = next(
            (each for each in (*units.DIMENSIONAL_KINDS, units.AREA, units.HEAT_PER_LENGTH) if each.si == si),
            units.FRACTION,
        )
        return float(units.parse_quantity(wanted, kind))
    except CaseError as error:
        raise CaseError(f"{name}: {error}") from None


class _Trials:
    """The results so far, and the reasons where there was none."""

    def __init__(self, variable: Variable, name: str, system: str | None) -> None:
        self.variable, self.name, self.system = variable, name, system
        self.values: dict[float, float] = {}
        self.sample: xr.Dataset | None = None
        self.refusal = ""

    def __call__(self, place: float) -> float:
        try:
            result = solve(self.variable.case_at(self.variable.value(place)))
        except (CaseError, SolverError) as error:
            self.refusal = self.refusal or str(error).splitlines()[0]
            return math.nan
        self.sample, self.values[place] = shown_in(result, self.system), float(_picked(result, self.name))
        return self.values[place]

    def setting(self, place: float) -> str:
        return in_words(self.variable.value(place), self.variable.kind.si, self.sample.attrs if self.sample else {})

    def outcome(self, place: float) -> str:
        assert self.sample
        value = in_words(self.values[place], _picked(self.sample, self.name).attrs["units"], self.sample.attrs)
        return f"{value} at {self.setting(place)}"

    def failure(self, search: Search, finding: str) -> CaseError:
        known = [place for place, _ in search.known()]
        low, high = (known or sorted(search.tried))[0], (known or sorted(search.tried))[-1]
        tried = f"{self.variable.key} was tried from {self.setting(low)} to {self.setting(high)}"
        if not known:
            return CaseError(f"{tried}, and gave no {self.name}. {self.refusal or 'It is undefined in this case.'}")
        refused = f" Other values were refused: {self.refusal}" * bool(self.refusal)
        return CaseError(f"{tried}, and {finding}. Change the aim or the range, or vary another key.{refused}")


def _meeting(trials: _Trials, wanted: object) -> float:
    variable = trials.variable

    def miss(place: float) -> float:
        value = trials(place)
        return (
            value - _in_si(trials.name, wanted, _picked(trials.sample, trials.name).attrs["units"])
            if trials.sample
            else value
        )

    search = Search(miss, variable.start, variable.low, variable.high)
    root, misses = search.root(), dict(search.known())
    if root is None or trials.sample is None:
        nearest = min(misses, key=lambda each: abs(misses[each]), default=None)
        how_near = "" if nearest is None else f"; the nearest was {trials.outcome(nearest)}"
        raise trials.failure(search, f"none gives {trials.name} = {wanted}{how_near}")
    zero = float(trials.sample["T_stream"]) if _picked(trials.sample, trials.name).attrs["units"] == "K" else 0
    scale = abs(trials.values[root] - misses[root] - zero) or float(np.median(np.abs(list(misses.values()))))
    if abs(misses[root]) > _MET * scale:
        low, high = map(trials.outcome, search.bracket() or (root, root))
        raise trials.failure(search, f"{trials.name} jumps past {wanted}, from {low} to {high}")
    return root


def _optimum(trials: _Trials, sign: int, bounded: bool) -> tuple[float, list[Diagnostic]]:
    """Return the place, with a warning if that is only the end of a given range."""
    variable, word = trials.variable, "least" if sign > 0 else "greatest"
    search = Search(lambda place: sign * trials(place), variable.start, variable.low, variable.high)
    place, inside = search.minimum(bounded) or (None, False)
    if place is None or not (inside or bounded):
        at_the_end = "" if place is None else f": it is {word} at the very end, with {trials.outcome(place)}"
        raise trials.failure(search, f"{trials.name} has no optimum{at_the_end}")
    template = "{name} is " + word + " at an end of the range, and has no optimum inside it."
    return place, [] if inside else [warning("optimum_at_an_end", template, Severity.WRONG, name=trials.name)]


def case_to_vary(case: Source, key: str, within: tuple[object, object] | None, changes: Mapping[str, object]) -> Case:
    """Return the case by itself or, if it lacks the key, at an end of the range."""
    numeric_key(key)
    try:
        return load_case(case, changes)
    except CaseError:
        for end in within or ():
            with contextlib.suppress(CaseError):
                return load_case(case, {**changes, key: end})
        raise


def searched(
    case: Case,
    key: str,
    target: Mapping[str, object] | None,
    within: tuple[object, object] | None,
    least: str | None,
    most: str | None,
    system: str | None = None,
) -> tuple[Case, xr.Dataset]:
    """Return the case at the point that was found, and its result. Messages are in the unit `system`."""
    aims = [*(target if isinstance(target, Mapping) else ()), *filter(None, (least, most))]
    if len(aims) != 1:
        raise CaseError('Give one aim: a target such as {"T_wall_max": "85 degC"}, or least, or most.')
    variable = Variable(case, key, within)
    trials = _Trials(variable, aims[0], system)
    place, of_the_search = (
        (_meeting(trials, target[aims[0]]), []) if target else _optimum(trials, 1 if least else -1, bool(within))
    )
    case = variable.case_at(variable.value(place))
    result = solve(case)
    result.attrs |= as_attributes([*of_the_search, *records_of(result)])
    described = {"units": variable.kind.si, "long_name": "value of the key that was found", "key": variable.key}
    return case, result.assign(found=((), variable.value(place), described))


def find(
    case: Source,
    key: str,
    target: Mapping[str, Any] | None = None,
    *,
    within: tuple[Any, Any] | None = None,
    least: str | None = None,
    most: str | None = None,
) -> xr.Dataset:
    """Find the value of one input that meets a target, or that makes a result least or greatest.

    Args:
        case: Anything that `load_case` takes. The search starts from its own value.
        key: The dotted key to vary, such as "stream.velocity".
        target: One scalar result or heater with its value, in SI or with a unit, such as {"CPU": "85 degC"}.
        within: The lowest and the highest value to try, in SI or with units.
        least: The name of a result to minimise, in place of a target.
        most: The name of a result to maximise, in place of a target.

    Returns:
        The result at the value that was found. Its variable `found` is that value, in SI.

    Raises:
        CaseError: There is no such value. The message says what was tried.

    Example:
        >>> import bl_march
        >>> case = {
        ...     "fluid": {"name": "air"},
        ...     "stream": {"velocity": "5 m/s", "temperature": "20 degC"},
        ...     "body": {"length": "0.5 m", "width": "1 m"},
        ...     "wall": {"heat_flux": "200 W/m^2"},
        ... }
        >>> result = bl_march.find(case, "stream.velocity", {"T_wall_max": "40 degC"})
        >>> round(float(result.found), 1)  # in m/s
        6.8
    """
    return searched(case_to_vary(case, key, within, {}), key, target, within, least, most)[1]
