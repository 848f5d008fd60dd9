"""The pages' addresses, and the database and workspace file that the release wrote, in the real dashboard."""

import hashlib
import re
import sqlite3
from contextlib import closing

import pytest

from tests.dashboard import Server, new_visitor, settle
from tests.released.cases import SAMPLES

TOKEN = "r" * 43
SAVED = {"Runs": "2", "Studies": "1", "Plans": "1", "Scenarios": "1"}
PAGES = ("shop", "compare", "explore", "plan")
LESSONS = ("problem", "decoding", "crossover", "first-population", "generation", "critical-path", "game", "exercises")


@pytest.fixture(scope="module")
def released_server(browser, tmp_path_factory):
    """Its database is the sample, with the one workspace in it handed to the cookie `TOKEN`."""
    folder = tmp_path_factory.mktemp("released")
    with closing(sqlite3.connect(folder / "workspaces.sqlite3")) as database, database:
        database.executescript((SAMPLES / "database-1.sql").read_text("utf-8"))
        database.execute("UPDATE documents SET workspace = ?", [hashlib.sha256(TOKEN.encode()).hexdigest()])
    with Server(folder) as server:
        yield server


@pytest.fixture
def tab(browser):
    tab = new_visitor(browser)
    yield tab
    tab.context.close()


def visit(tab, address):
    tab.goto(address)
    tab.get_by_test_id("stTopNavLink").first.wait_for(state="attached")
    settle(tab)
    assert tab.get_by_test_id("stException").count() == 0
    assert tab.get_by_text("Page not found").count() == 0
    assert tab.url == address


def counts(tab):
    figures = [text.split() for text in tab.get_by_test_id("stMetric").all_inner_texts()]
    return {words[0]: words[1] for words in figures}


def test_the_database_opens_at_every_address(released_server, tab):
    tab.context.add_cookies([{"name": "jssp_workspace", "value": TOKEN, "url": released_server.url}])
    visit(tab, f"{released_server.url}/workspace")
    assert SAVED.items() <= counts(tab).items()
    visit(tab, f"{released_server.url}/")
    tab.get_by_text(re.compile("Random 6 × 3")).first.wait_for(state="attached")
    for page in PAGES:
        visit(tab, f"{released_server.url}/{page}")


def test_each_lesson_has_its_address(released_server, tab):
    titles = set()
    for lesson in LESSONS:
        visit(tab, f"{released_server.url}/learn?lesson={lesson}")
        titles.add(tab.get_by_test_id("stMain").get_by_role("heading").first.inner_text())
    assert len(titles) == len(LESSONS)


def test_the_workspace_file_opens(released_server, tab):
    visit(tab, f"{released_server.url}/workspace")
    tab.locator("input[type=file]").set_input_files(SAMPLES / "workspace-1.jssp")
    tab.get_by_role("button", name=re.compile("Replace")).click()
    tab.get_by_test_id("stAlertContentSuccess").wait_for()
    settle(tab)
    assert SAVED.items() <= counts(tab).items()
