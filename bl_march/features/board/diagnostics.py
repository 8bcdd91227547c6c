"""What a board with narrow parts leaves out: heat across the stream in the fluid, plumes, and the parts' height."""

from collections.abc import Iterator

import numpy as np

from bl_march.features.board.outputs import tolerance_across, uneven_surface
from bl_march.physics.walls.heaters import Heater
from bl_march.reading.text import listing
from bl_march.records.diagnostic import Finding, Severity, warning
from bl_march.records.text import Quantity
from bl_march.records.uncertainty import Deviation, Uncertainty, bias
from bl_march.simulation.answers import answers
from bl_march.simulation.solve import Quantities, Run

_CONDUCTING_DEPTH = 0.3  # This share of δt is the warm part of the layer, which conducts heat across the stream.
_PLUME_POWER = 0.25  # In free convection h goes as this power of ΔT.
_LOW_PART = 1.5e-3  # Few packages are lower than this, in metres, so a thinner layer hardly covers any.
_TOUCHING = 1e-9  # Parts that share less than this share of the board's length or width only touch.
_MISSED = 3  # An error of so many times the tolerance gets a warning.


def _overlapping(parts: tuple[Heater, ...]) -> Iterator[Finding]:
    start, end, left, right = np.array([(each.start, each.end, each.left, each.right) for each in parts]).T
    along = np.minimum.outer(end, end) - np.maximum.outer(start, start) > _TOUCHING * end.max()
    across = np.minimum.outer(right, right) - np.maximum.outer(left, left) > _TOUCHING
    if len(pairs := np.argwhere(np.triu(along & across, 1))):
        names = listing([parts[index].name for index in np.unique(pairs)])
        # Heaters across the whole width are often laid over each other on purpose.
        is_narrow = (right - left < 1)[pairs].any()
        yield warning(
            "heaters_overlap",
            "These heaters overlap: {names}. Their heat fluxes add up there. Check their places and sizes.",
            Severity.UNKNOWN if is_narrow else Severity.SLIGHT,
            names=names,
        )


def _on_the_peak(run: Run, cause: str, *shares: float) -> Uncertainty:
    rise = run.once(answers)["T_wall_max"]
    return bias(cause, *(Deviation(answers={"T_wall_max": share * rise}) for share in shares))


def board_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    layer, heat = run.layer, run.layer.problem.heat
    for wall in heat.walls.values() if heat else ():
        yield from _overlapping(wall.heaters) if wall.heaters[1:] else ()
    if not (heat and (across := run.once(uneven_surface))):
        return
    if run.prepared.case.body.sides == 2:
        yield warning(
            "power_split_between_faces",
            "With body.sides = 2, each part's power is split equally between the two faces. A part that sits on one "
            "face runs hotter than this. For that, set sides = 1 and cool the other face with [wall.back].",
        )
    if (error := float(values["T_surface_error"])) > _MISSED * tolerance_across(run.prepared):
        yield warning(
            "error_across_the_width",
            "Across the width, temperatures are good only to {error:.1%} of the highest rise.",
            error,
            error=error,
        )
    sideways, thinnest = (0.0, ""), (np.inf, "")
    narrow = [(wall, part) for wall in heat.walls.values() for part in wall.heaters if part.right - part.left < 1]
    for wall, part in (each for each in narrow if each[1].start < run.x[-1]):  # The layer may end ahead of a part.
        at = min(int(run.x.searchsorted((part.start + part.end) / 2)), len(run.x) - 1)
        depth, wavenumber = layer.wall["delta_thermal"][at], 2 / ((part.right - part.left) * layer.problem.width)
        depth = min(depth or np.inf, 2 * layer.wall["delta_99"][at])
        fluid, sheet = run.properties.conductivity, sum(each.conductivity * each.thickness for each in wall.layers)
        # As for a fin, this compares what the fluid would spread with what the wall spreads and the layer takes away.
        spread = fluid * min(_CONDUCTING_DEPTH * depth * wavenumber, 1) * wavenumber
        share = spread / (spread + sheet * wavenumber**2 + fluid / (_CONDUCTING_DEPTH * depth))
        sideways, thinnest = max(sideways, (share, part.name)), min(thinnest, (layer.wall["delta_99"][at], part.name))
    if sideways[0] > Severity.SLIGHT.value:
        yield warning(
            "narrow_part",
            "{name} is narrow compared with its boundary layer, and conduction across the stream in the fluid is "
            "left out. The part runs cooler than this, by about {share:.0%} of its rise.",
            sideways[0],
            name=listing([sideways[1]]),
            share=sideways[0],
        ).widening(_on_the_peak(run, "the fluid spreads heat across the stream", -sideways[0]))
    rise = np.fmax.reduce(np.abs(np.asarray(values["T_heater_max"]) - heat.stream_temperature), initial=0)
    uneven = max(float(np.abs(each).max()) for each in across.uneven.values()) / (rise or np.inf)
    if layer.problem.gravity and (
        run.prepared.case.stream.velocity == 0 or np.max(values["Gr_x"] / np.asarray(values["Re_x"]) ** 2) > 1
    ):
        yield warning(
            "no_plumes",
            "The flow follows the mean heating across the width, with no plume over each part. A real part runs "
            "a little cooler than this, and one just above it hotter.",
            _PLUME_POWER * uneven,
        ).widening(_on_the_peak(run, "each part has a plume of its own", -_PLUME_POWER * uneven, _PLUME_POWER * uneven))
    if thinnest[0] < 2 * _LOW_PART and not run.prepared.case.dimensionless:
        yield warning(
            "parts_are_flat",
            "Parts are flat here, but the layer over {name} is only {thickness} thick. A part half that high "
            "disturbs the layer and has more area, so it runs cooler.",
            Severity.UNKNOWN if thinnest[0] < _LOW_PART else Severity.SLIGHT,
            name=listing([thinnest[1]]),
            thickness=Quantity(thinnest[0], "m", 2),
        )
