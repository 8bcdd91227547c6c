"""The manual's code runs, its links lead somewhere, and its references are complete."""

import doctest
import inspect
import re
import shutil

import pytest
from matplotlib import pyplot
from support import CASES, ROOT

import bl_march
from bl_march import correlations, plots, similarity
from bl_march.case.schema import KINDS
from bl_march.correlations import graetz
from bl_march.variables import VARIABLES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if ">>> " in page.read_text(encoding="utf-8")], ids=lambda page: page.name
)
def test_examples_give_what_they_show(page):
    shutil.copytree(CASES, "cases")
    code = "\n\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(code, {}, page.name, None, 0))
    pyplot.close("all")
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("module", [bl_march, correlations, graetz])
def test_module_examples(module):
    assert doctest.testmod(module).failed == 0


PUBLIC_FUNCTIONS = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (bl_march, correlations, plots, similarity)
    for name in module.__all__
    if inspect.isfunction(inspect.unwrap(getattr(module, name)))
}


@pytest.mark.usefixtures("no_layout")
@pytest.mark.parametrize("name", PUBLIC_FUNCTIONS)
def test_a_public_function_describes_its_arguments_and_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = PUBLIC_FUNCTIONS[name]
    described = re.findall(r"^    (\w+): ", inspect.getdoc(function), re.MULTILINE)
    assert set(inspect.signature(function).parameters) <= set(described)
    example = doctest.DocTestParser().get_doctest(function.__doc__, {}, name, None, None)
    outcome = doctest.DocTestRunner().run(example)
    pyplot.close("all")
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_references_name_everything():
    assert [key for key in KINDS if f"`{key.split('.')[-1]}`" not in text("case.md")] == []
    assert [name for name in VARIABLES if "`" + re.sub("_(low|high)$", "", name) + "`" not in text("output.md")] == []
    assert [name for name in correlations.ALL if f"`{name}`" not in text("correlations.md")] == []
    assert [path.stem for path in CASES.glob("*.toml") if f"`{path.stem}`" not in text("examples.md")] == []
