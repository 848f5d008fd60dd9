import re
from contextlib import closing

import pytest

import jssp_core as jssp
from jssp_core.model.wording import number
from jssp_core.store.database import Database
from tests.browser.visitors import returning
from tests.dashboard import Server, choose, enter, go_to, press, settle, stop

expect = pytest.importorskip("playwright.sync_api").expect


def verdict(page):
    page.locator("h5").wait_for()
    settle(page)
    return page.locator("h5").inner_text()


def runs_shown(page, more_than=0):
    count = page.wait_for_function(
        """least => {
            const count = Number(document.body.innerText.match(/(\\d+) of \\d+ runs done/)?.[1]);
            return count > least && count;
        }""",
        arg=more_than,
        polling=100,
    )
    return count.json_value()


def test_a_run_its_controls_and_a_study_under_way_outlast_a_killed_server(page, tmp_path):
    shop = jssp.generate(12, 4)
    with Server(tmp_path, "--threads", "1") as server:  # The study under way leaves a core to the browser.
        returning(page, server, shop)
        page.goto(f"{server.url}/learn?lesson=crossover")  # A deep link, as a fresh server's first request.
        expect(page.locator(".picture")).to_be_visible()
        assert page.url.endswith("/learn?lesson=crossover")
        go_to(page, "Solve")
        expect(page.get_by_text("Run 1:")).to_be_visible()
        choose(page, "Crossover", "JOX")
        press(page, "Run")
        expect(page.get_by_text("Run 2:")).to_be_visible()
        go_to(page, "Compare")
        assert "MLTGA" in verdict(page)
        assert page.locator("h5").bounding_box()["y"] < page.locator(".js-plotly-plot").first.bounding_box()["y"] < 400
        enter(page, "Runs", 150)
        enter(page, "Generations", 1_000)
        press(page, "Run")
        before = runs_shown(page)
        go_to(page, "Workspace")
        page.get_by_text("Space used").wait_for()
        page.get_by_test_id("stTopNavLink").filter(has_text="Compare").locator("visible=true").click()
        shown = runs_shown(page, before)
        server.kill()
        page.goto("about:blank")
        with closing(Database(tmp_path)) as database:
            assert not database.warning
            [(saved,)] = database.read("SELECT COUNT(*) FROM documents WHERE kind = 'study-2' AND key LIKE 'run %'")
        assert saved >= shown

        server.start()
        page.goto(f"{server.url}/compare")
        assert runs_shown(page) >= saved
        runs_shown(page, saved)
        stop(page)
        stopped = int(re.search(r"\d+", page.get_by_text("Stopped after").inner_text())[0])
        page.get_by_role("tab", name="Runs").click()
        with page.expect_download() as download:
            page.get_by_role("button", name="Download runs").click()
        assert len(download.value.path().read_text().splitlines()) - 1 == stopped > saved

        go_to(page, "Solve")
        expect(page.get_by_text("Run 2:")).to_be_visible()
        expected = jssp.solve(shop, "mltga2+crossover=jox").value
        assert expected != jssp.solve(shop, "mltga2").value
        expect(page.get_by_test_id("stMetricValue").first).to_have_text(number(expected))
        expect(page.get_by_text("The controls have changed")).to_have_count(0)
        assert page.url == f"{server.url}/"  # The token stays out of the address.
