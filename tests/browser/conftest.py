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
def shared_context(browser, server):
    """One for all tests, so that Streamlit's and Plotly's scripts are fetched and compiled once."""
    first = new_visitor(browser)
    first.goto(f"{server.url}/_stcore/health")  # This tab keeps alive the process that holds them.
    yield first.context
    first.context.close()


@pytest.fixture
def next_visitor(shared_context):
    """Opens a tab with no cookies. Every test also checks that no tab shows an error or asked an outside host."""
    pages, hosts = [], set()

    def arrive():
        shared_context.clear_cookies()
        shared_context.set_offline(False)
        pages.append(page := shared_context.new_page())
        page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
        return page

    yield arrive
    failures = sum(page.get_by_test_id("stException").count() for page in pages)
    for page in pages:
        page.close()
    assert failures == 0
    assert hosts <= {"localhost", None}


@pytest.fixture
def page(next_visitor):
    return next_visitor()
