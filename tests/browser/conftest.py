from urllib.parse import urlsplit

import pytest

from tests.dashboard import Server, new_visitor


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """The server's folder of shops, to which a test may add a file."""
    return tmp_path_factory.mktemp("library")


@pytest.fixture(scope="session")
def server(browser, library, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("data"), "--library", str(library)) as running:
        yield running


@pytest.fixture(scope="session")
def shared_context(browser):
    """One for all tests, so that Streamlit's and Plotly's scripts are fetched and compiled once."""
    first = new_visitor(browser)
    yield first.context
    first.context.close()


@pytest.fixture
def page(shared_context):
    """A new visitor. Every test also checks that the page raised no error and asked no outside host."""
    shared_context.clear_cookies()
    shared_context.set_offline(False)
    page, hosts = shared_context.new_page(), set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
    yield page
    failures = page.get_by_test_id("stException").count()
    page.close()
    assert failures == 0
    assert hosts <= {"localhost", None}
