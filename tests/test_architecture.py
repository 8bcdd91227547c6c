import ast
import graphlib
import re

import pytest
from support import ROOT

from bl_march.features import FEATURES
from bl_march.solver.kernel.cache import compiled_sources

# A module may import only from its own layer and those before it. docs/architecture.md draws this.
LAYERS = [
    {"arrays", "errors", "limits", "version", "files", "floating_point", "jit", "columns", "numerical", "progress"},
    {"records", "features"},  # This is only the list of features and their base classes.
    {"variables"},
    {"reading", "correlations"},
    {"case"},
    {"physics"},
    {"solver"},
    {"simulation"},
    {"results"},
    {"theory", "similarity", "analysis"},
    {"api", "bundled"},
    {"plots", "studies"},
    {"report"},
    {"lessons"},
    {"cli", "__main__", "__init__"},
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names}
NEVER = {"physics": {"reading", "case"}, "solver": {"reading", "case"}, "results": {"solver"}}
NEVER |= {"theory": {"solver"}, "analysis": {"solver"}} | {
    name: {"physics", "solver", "simulation"} for name in ("correlations", "similarity")
}
PACKAGE = ROOT / "bl_march"


# A feature's entry files stand in these layers. Its other files stand with its model.
ENTRY_LAYERS = {"__init__.py": "case", "display.py": "report"}


def imports(node):
    """Yield the imports from the package, apart from those that only name a type."""
    if isinstance(node, ast.ImportFrom) and node.module.startswith("bl_march"):
        yield node
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imports(child)


def imported_modules(path):
    for node in imports(ast.parse(path.read_text(encoding="utf-8"))):
        yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


def imported_layers(path):
    return {name.split(".")[1] for name in imported_modules(path) if "." in name}


def test_a_feature_is_reached_only_through_the_interface():
    for path in PACKAGE.rglob("*.py"):
        used = {name.split(".")[2] for name in imported_modules(path) if name.startswith("bl_march.features.")}
        assert used & set(FEATURES) <= {path.parent.name} & set(FEATURES), path


@pytest.mark.parametrize("feature", FEATURES)
def test_a_feature_imports_only_from_the_layers_that_its_files_stand_in(feature):
    for path in (PACKAGE / "features" / feature).glob("*.py"):
        assert max(map(RANK.get, imported_layers(path)), default=0) <= RANK[ENTRY_LAYERS.get(path.name, "simulation")]


@pytest.mark.parametrize("layer", sorted(RANK))
def test_imports_run_one_way(layer):
    paths = list((PACKAGE / layer).glob("*.py" if layer == "features" else "**/*.py")) or [PACKAGE / f"{layer}.py"]
    used = {name for path in paths for name in imported_layers(path)}
    assert {name for name in used if RANK[name] > RANK[layer] or name in NEVER.get(layer, ())} == set()


def test_no_module_imports_itself_by_way_of_others():
    modules = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in PACKAGE.rglob("*.py")}
    graph = {name: set(imported_modules(path)) & modules.keys() for name, path in modules.items()}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(modules)


def test_a_change_to_anything_that_the_kernel_imports_recompiles_it():
    sources = set(compiled_sources())
    used = {name for path in sources for name in imported_modules(path)}
    assert {path for name in used if (path := ROOT / f"{name.replace('.', '/')}.py").exists()} <= sources


def test_few_files_name_the_vapour():
    """The solver knows it as a species, and the results and plots take its names from the registry."""
    sources = (path.read_text(encoding="utf-8").lower() for path in PACKAGE.rglob("*.py"))
    # The vapour pressure of a liquid belongs to the fluid, and not to this feature.
    assert sum(bool(re.search(r"vapou?r(?![ _]pressure)", each)) for each in sources) <= 40
