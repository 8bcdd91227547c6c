"""The example cases that ship with the package."""

import re
from pathlib import Path

from bl_march.errors import CaseError
from bl_march.reading.text import suggestion

STARTER = "starter"
PURPOSES = {
    "Plates": "starter blasius flow_only drag_analogy physical_frame",
    "Fluids": "water engine_oil sodium oil_table",
    "Heated walls": "heated_board uniform_flux unheated_start wall_temperature chips board real_board",
    "Buoyancy": "fanless_board cold_window tall_wall bare_pipe overhead_conductor",
    "Evaporation and dew": "pool naphthalene misting_window",
    "Bodies and pressure gradients": "wedge vane_nose cone cylinder sphere howarth bubble pressure_coefficient",
    "Airfoils": "whole_airfoil heated_leading_edge airfoil naca_2412",
    "Wires and moving walls": "wire glass_fibre polymer_sheet",
    "Suction and blowing": "suction_slot blowing",
    "Transition and turbulence": "mixed_plate bypass_transition decaying_turbulence measured_start rough_hull",
    "Fast gases": "high_speed supersonic_cone cooled_nozzle nozzle_liner",
    "Pipes and channels": "heated_pipe steel_pipe lagged_pipe double_pipe card_cage fin_chimney",
    "Time": "pulsed_board quenched_plate thermocouple",
    "Pipelines and exchangers": "gas_line counterflow_exchanger chilled_pipe",
}


def case_files() -> dict[str, Path]:
    # A wheel carries a copy of cases/; in a checkout the folder itself serves.
    package = Path(__file__).parent
    folder = package / "bundled_cases" if (package / "bundled_cases").is_dir() else package.parent / "cases"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def case_file(name: str) -> Path:
    files, key = case_files(), name.lower().replace("-", "_").removesuffix(".toml")
    if key not in files:
        raise CaseError(f"There is no bundled case {name!r}.{suggestion(key, files)} See `bl-march new --list`.")
    return files[key]


def data_files(case: Path) -> list[str]:
    """Return the files that a bundled case names, relative to it."""
    return re.findall(r'(?m)^[^#\n]*\b(?:file|table|coordinates) = "(data/[^"]+)"', case.read_text(encoding="utf-8"))
