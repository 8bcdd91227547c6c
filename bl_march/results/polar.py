"""A sweep of a whole airfoil's angle, and its file in XFOIL's layout."""

from pathlib import Path

import numpy as np
import xarray as xr

from bl_march.case.loading import load_case
from bl_march.errors import CaseError
from bl_march.files import write_text
from bl_march.physics.transition import QUIET_N, mack
from bl_march.reading.text import printable
from bl_march.reading.toml_text import TomlTable
from bl_march.results.stored_case import parsed_case

POLAR_ENDINGS = (".pol", ".txt")
ANGLE = "body.angle"


def is_polar(dataset: xr.Dataset) -> bool:
    return ANGLE in dataset.attrs.get("parameters", "").split() and "lift_coefficient" in dataset


def _trips(case: TomlTable, angle: float) -> list[float]:
    """Return each side's trip as x/c. One that is counted from the stagnation point is given at this angle."""
    # These imports load the solver, which is slow.
    from bl_march.simulation.outputs.airfoil import trip_on_the_chord
    from bl_march.simulation.setup.body_side import AIRFOIL_SIDES, BodySide
    from bl_march.simulation.setup.prepare import prepare

    return [trip_on_the_chord(prepare(load_case(case, {ANGLE: angle}), BodySide(side))) for side in AIRFOIL_SIDES]


def write_polar(sweep: xr.Dataset, path: Path) -> None:
    """Write the polar.

    Like XFOIL, this leaves out angles without a result, and puts transition at 1 on a laminar side.
    """
    if not is_polar(sweep) or sweep.attrs["parameters"] != ANGLE:
        raise CaseError(
            f'-o {path}: a polar is a sweep of body.angle alone, with body.side = "both". End the name in .csv.'
        )
    points, case = (
        sweep.dropna(str(sweep["status"].dims[0]), subset=["drag_coefficient"]),
        parsed_case(sweep.attrs["case"]),
    )
    transition, intensity = case.get("transition", {}), case.get("stream", {}).get("turbulence_intensity")
    n_factor = transition.get("n_factor", max(mack(intensity), 1) if intensity else QUIET_N)
    top, bottom = _trips(case, float(min(sweep[ANGLE].values, key=abs)))
    mach, reynolds = (float(points[name].median()) for name in ("mach_stream", "Re_L"))
    columns = (f"{name}_coefficient" for name in ("lift", "drag", "pressure_drag", "moment"))
    laminar_to = points["x_chord_transition"].fillna(1).transpose("side", ...).values
    rows = np.array([np.degrees(points[ANGLE].values), *(points[name].values for name in columns), *laminar_to]).T
    lines = [
        "",
        f"       {sweep.attrs['source']}",
        "",
        f" Calculated polar for: {printable(' '.join(case.get('title', '').split())) or 'airfoil'}",
        "",
        " 1 1 Reynolds number fixed          Mach number fixed",
        "",
        f" xtrf = {top:7.3f} (top)    {bottom:9.3f} (bottom)",
        f" Mach = {mach:7.3f}     Re = {reynolds / 1e6:9.3f} e 6     Ncrit = {n_factor:7.3f}",
        "",
        "   alpha    CL        CD       CDp       CM     Top_Xtr  Bot_Xtr",
        "  ------ -------- --------- --------- -------- -------- --------",
        *("{:8.3f}{:9.4f}{:10.5f}{:10.5f}{:9.4f}{:9.4f}{:9.4f}".format(*row) for row in rows),
    ]
    write_text(path, "\n".join(lines) + "\n")
