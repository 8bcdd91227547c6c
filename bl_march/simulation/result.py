"""A case's result as plain arrays, before it becomes a Dataset."""

from dataclasses import dataclass, field

from bl_march.arrays import Array
from bl_march.case.loading import as_toml
from bl_march.case.model import Case
from bl_march.features.interface import OF_THE_DATASET
from bl_march.floating_point import quiet_numpy
from bl_march.records.diagnostic import Diagnostic, as_attributes, dumps, largest_first
from bl_march.simulation.auto import solve_with_auto
from bl_march.simulation.diagnostics.collect import Findings, findings_about, findings_of_both
from bl_march.simulation.one_thread import one_blas_thread
from bl_march.simulation.outputs.airfoil import both_sides, whole_airfoil
from bl_march.simulation.outputs.collect import quantities
from bl_march.simulation.outputs.wall import back_laws
from bl_march.simulation.setup.prepare import prepare
from bl_march.simulation.setup.wall import WALL_SIDES
from bl_march.simulation.solve import Quantities, Run, solve_case
from bl_march.simulation.uncertainty.collect import airfoil_ranges, ends_of, marched_ranges
from bl_march.simulation.uncertainty.ranges import Range

_SCALES = (
    "Lengths are in units of L, speeds of U, stresses of rho U^2, and forces of rho U^2 L^2. The Reynolds number is "
    "U L / nu. T is (T - T_stream) / dT. Heat fluxes are in units of k dT / L, and heat rates of k dT L."
)


@dataclass(frozen=True)
class CaseResult:
    run: Run
    values: Quantities
    diagnostics: list[Diagnostic]
    notes: dict[str, dict[str, str]]  # These are further attributes, by the name of the variable.
    switches: list[Diagnostic]
    # These change with time, which is their first axis. `values` has the last of each.
    history: dict[str, Array] = field(default_factory=dict)

    @property
    def status(self) -> str:
        return "separated" if any(each.layer.separation for each in (self.run, self.run.lower) if each) else "complete"

    def attributes(self) -> dict[str, str]:
        prepared, (nx, ny) = self.run.prepared, self.run.layer.grid
        return (
            {
                "title": prepared.case.title or "Boundary layer",
                "case": as_toml(
                    prepared.case,
                    max(prepared.geometry.shape.length, prepared.geometry.other_length),
                    prepared.tolerance,
                ),
                "status": self.status,
                "properties": prepared.fluid.method,
                "fluid": prepared.fluid.phase.name if prepared.fluid.phase else "constant properties",
                "grid": f"{nx} x {ny}",
            }
            | as_attributes(self.diagnostics)
            | ({"scales": _SCALES} if prepared.case.dimensionless else {})
            | (
                {"auto": "\n".join(each.message for each in self.switches), "auto_switches": dumps(self.switches)}
                if prepared.case.model.auto
                else {}
            )
            | self.notes.get(OF_THE_DATASET, {})
        )


@one_blas_thread()
@quiet_numpy()
def simulate(case: Case) -> CaseResult:
    run, switches = solve_with_auto(case) if case.model.auto else (solve_case(prepare(case)), [])
    return result_of(run, switches)


def _of_one_layer(run: Run) -> tuple[Quantities, Findings, dict[str, Range]]:
    values = quantities(run)
    findings = findings_about(run, values)
    ranges = marched_ranges(run, values, findings.of_the_march + findings.of_the_case)
    for feature in run.prepared.problem.features:
        ranges |= feature.ranges(run, values, findings.of_the_case)
    return values | ends_of(values, ranges), findings, ranges


def result_of(run: Run, switches: list[Diagnostic]) -> CaseResult:
    """Name the variables of a solved case, and find its warnings and its ranges."""
    values, findings, ranges = _of_one_layer(run)
    if run.lower:
        lower, of_the_lower, _ = _of_one_layer(run.lower)
        findings = findings_of_both(run, findings, of_the_lower)
        whole = whole_airfoil(run)
        coefficients = airfoil_ranges(whole, findings.of_the_case)
        values, ranges = both_sides(values, lower) | whole | ends_of(whole, coefficients), ranges | coefficients
    notes = {f"{name}_high": {"largest_cause": each.cause} for name, each in ranges.items() if each.cause}
    for table, law in back_laws(run).items():
        notes[f"h_{WALL_SIDES[table]}back"] = {"correlation": law.source}
    for feature in run.prepared.problem.features:
        for name, more in feature.attributes(run).items():
            notes[name] = notes.get(name, {}) | more
    for feature in run.prepared.problem.features:
        if history := feature.history(run, values, findings.of_the_march + findings.of_the_case):
            last = {name: each[-1] for name, each in history.changing.items() if name != "time"}
            values = (
                {name: each for name, each in values.items() if name not in history.steady_only} | history.fixed | last
            )
            diagnostics = largest_first(findings.diagnostics + history.diagnostics)
            return CaseResult(run, values, diagnostics, notes, switches, history.changing)
    return CaseResult(run, values, findings.diagnostics, notes, switches)
