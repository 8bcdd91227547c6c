import os

import matplotlib
import pytest
from hypothesis import HealthCheck, settings
from matplotlib.layout_engine import ConstrainedLayoutEngine

from bl_march.cli.startup import trim

trim()
matplotlib.use("Agg")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process that a test starts would compile the package
os.environ["BL_MARCH_DEBUG"] = "1"  # a fault must fail a test, not become a tidy message
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Two workers start at the head and in the middle of the list. One compiles the kernels for both."""
    items.sort(key=lambda item: not item.get_closest_marker("own_cache"))
    for item in [each for each in items if each.get_closest_marker("fills_the_cache")]:
        items.remove(item)
        items.insert((len(items) + 1) // 2, item)


@pytest.fixture(scope="session", autouse=True)
def users_cache(tmp_path_factory):
    """Keep the user's cache folder out of the tests. The workers of one run share theirs."""
    own = tmp_path_factory.getbasetemp()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MPLCONFIGDIR", matplotlib.get_cachedir())  # or each process would look for fonts anew
        patch.setenv("XDG_CACHE_HOME", str((own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "cache"))
        yield


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_layout(monkeypatch):
    """For a test that draws pictures but does not look at them: finding their margins is half the work."""
    monkeypatch.setattr(ConstrainedLayoutEngine, "execute", lambda *_: None)
