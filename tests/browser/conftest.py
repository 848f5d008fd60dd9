from urllib.parse import urlsplit

import pytest

from tests.dashboard import Server, new_visitor


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("data")) as running:
        yield running


@pytest.fixture
def page(browser):
    """A new visitor. Every test also checks that the page raised no error and asked no outside host."""
    page, hosts = new_visitor(browser), set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
    yield page
    failures = page.get_by_test_id("stException").count()
    page.context.close()
    assert failures == 0
    assert hosts <= {"localhost", None}
