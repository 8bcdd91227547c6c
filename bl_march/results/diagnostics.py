"""A result's warnings: storing their records in its attributes, and reading them back."""

from itertools import zip_longest

import xarray as xr

from bl_march.errors import CaseError
from bl_march.records import diagnostic
from bl_march.records.diagnostic import Diagnostic, Severity, warning
from bl_march.records.text import rendered
from bl_march.results.netcdf import Result, is_sweep, opened
from bl_march.results.stored_case import units_of

_PLACEHOLDERS = {each.value: each for each in (Severity.SLIGHT, Severity.UNKNOWN, Severity.WRONG)}


def _from_sentences(sentences: str, effects: str) -> list[Diagnostic]:
    """Older files hold only the sentences, and perhaps their effects."""
    sizes = (_PLACEHOLDERS.get(float(each), float(each)) for each in effects.split())
    return [
        warning("unclassified", "{sentence}", Severity.UNKNOWN if size is None else size, sentence=sentence)
        for sentence, size in zip_longest(sentences.splitlines(), sizes)
        if sentence
    ]


def _decoded(stored: str) -> list[Diagnostic]:
    try:
        records = diagnostic.loads(stored)
        for each in records:
            rendered(each.text)
    except (ValueError, LookupError, TypeError, AttributeError, AssertionError):
        raise CaseError("This result's diagnostics are damaged. Run its case again with `bl-march run`.") from None
    return records


def records_of(dataset: xr.Dataset) -> list[Diagnostic]:
    """Return the records of a result, of a comparison, or of one point of a sweep."""
    names = ("warnings", "diagnostics")
    if is_sweep(dataset):
        stored = {name: dataset[name].item() for name in names if name in dataset and dataset[name].size == 1}
    else:
        stored = dataset.attrs
    if stored.get("diagnostics"):
        return _decoded(stored["diagnostics"])
    return _from_sentences(stored.get("warnings", ""), stored.get("warning_effects", ""))


def diagnostics(result: Result) -> list[Diagnostic]:
    """Return the warnings about a result as records, the largest effect first.

    Args:
        result: A result or the path of its netCDF file. Of a sweep, select one point first.

    Returns:
        A list of records. Each has a `code` that stays the same in later releases, a `message`, the `quantities`
        that it mentions in SI, a relative `effect` or None, and a `remedy` that `load_case` takes as its changes.
        A file from before there were records gives its sentences, with the code "unclassified".

    Example:
        >>> import bl_march
        >>> case = {"dimensionless": {"reynolds": 1e6}}
        >>> first = bl_march.diagnostics(bl_march.solve(case))[0]
        >>> first.code, first.remedy
        ('left_laminar', {'transition.reynolds': 500000.0})
        >>> bl_march.diagnostics(bl_march.solve(bl_march.load_case(case, first.remedy)))
        []
    """
    dataset = opened(result)
    if is_sweep(dataset) and dataset["status"].size != 1:
        raise CaseError("This is a sweep, and each point has its own diagnostics. Select one point with sel or isel.")
    return records_of(dataset)


def shown_warnings(dataset: xr.Dataset, result: xr.Dataset, every: bool = False) -> list[str]:
    """Write out the notable warnings of `dataset`, or every one, in the units of `result`."""
    return [rendered(each.text, units_of(result.attrs)) for each in records_of(dataset) if every or each.is_notable]


def auto_switches(result: xr.Dataset) -> list[Diagnostic]:
    """Return what `model.auto` has switched on. Each record has the changes as its remedy."""
    if "auto_switches" in result.attrs:
        return _decoded(result.attrs["auto_switches"])
    return _from_sentences(result.attrs.get("auto", ""), "")
