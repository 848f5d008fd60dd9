import importlib.util
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.dashboard import CHROMIUM, chromium

# No deadline: the first example may have to compile a kernel.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_xdist_auto_num_workers(config):
    """A worker for each core when the whole suite runs. For a part of it, they cost more to start than they save."""
    whole = any(Path(argument).resolve() in Path(__file__).resolve().parents for argument in config.args)
    return None if whole and not config.option.keyword else 0


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    """Puts the slow browser tests first, so that only quick tests are left to even out the workers at the end.

    Each worker starts on an equal stretch of the list, so each stretch begins with its share of them.
    """
    workers = getattr(config, "workerinput", {}).get("workercount", 1)
    slow = [item for item in items if "browser" in item.fixturenames]
    quick = [item for item in items if "browser" not in item.fixturenames]
    stretch = -(-len(items) // workers)
    for worker in range(workers):
        quick[worker * stretch : worker * stretch] = slow[worker::workers]
    items[:] = quick


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test touches the workspaces of whoever runs it."""
    monkeypatch.setenv("JSSP_DATA", str(tmp_path / "data"))


@pytest.fixture(scope="session")
def browser():
    if not CHROMIUM or not importlib.util.find_spec("playwright"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Browser tests need Playwright, and chromium on PATH.")
    with chromium(lean=True) as running:
        yield running


@pytest.fixture
def pool():
    from jssp_core.solvers.pool import Pool

    yield (pool := Pool(2))
    pool.close()
