import re

import pytest

import jssp_core as jssp
from tests.browser.visitors import returning
from tests.dashboard import choose, enter, go_to, press, settle, stop

expect = pytest.importorskip("playwright.sync_api").expect
GANTT = "document.querySelector('.js-plotly-plot')"


def solved(page, url):
    page.goto(url)
    expect(page.get_by_text(re.compile("(below|above|same as) SGA")).first).to_be_visible()
    settle(page)
    return page


def on_the_example(page, server):
    """Solve on the smallest shop, which is the quickest to draw."""
    returning(page, server)
    page.goto(server.url)
    expect(page.get_by_text("Run 1: MLTGA2 on example")).to_be_visible()
    settle(page)


def test_the_first_screen_fits_a_projector_and_a_click_follows_a_job(page, server):
    solved(page, server.url)
    chart = page.locator(".js-plotly-plot").first
    box = chart.bounding_box()
    assert box["y"] + box["height"] <= 768
    bar = max((point.bounding_box() for point in chart.locator(".bars .point").all()[:10]), key=lambda b: b["width"])
    page.mouse.move(bar["x"] + bar["width"] / 2, bar["y"] + bar["height"] / 2)
    expect(chart.locator(".hovertext")).to_contain_text("Waited")
    page.mouse.down()
    page.mouse.up()
    expect(page.get_by_text("Route of J1", exact=True)).to_be_visible()


def test_a_zoom_outlasts_an_unrelated_control(page, server):
    returning(page, server, jssp.generate(10, 10))
    solved(page, server.url)
    page.mouse.move(600, 350)
    page.mouse.down()
    page.mouse.move(800, 450, steps=4)
    page.mouse.up()
    page.wait_for_function(f"{GANTT}._fullLayout.xaxis.range[0] > 100")
    zoomed = page.evaluate(f"{GANTT}._fullLayout.xaxis.range")
    enter(page, "Seed", 7)
    expect(page.get_by_text("The controls have changed")).to_be_visible()
    page.wait_for_timeout(1_000)
    assert page.evaluate(f"{GANTT}._fullLayout.xaxis.range") == zoomed


def test_a_run_goes_on_across_pages_and_a_refresh_and_can_be_stopped_and_continued(page, server):
    on_the_example(page, server)
    enter(page, "Generations", 1_000_000)
    press(page, "Run")
    expect(page.get_by_text("Diversity").first).to_be_visible()
    go_to(page, "Workspace")
    page.get_by_test_id("stTopNavLink").filter(has_text="Solve").locator("visible=true").click()
    expect(page.get_by_text("best so far").first).to_be_visible()
    page.reload()
    expect(page.get_by_label("Generations", exact=True).and_(page.locator("input"))).to_have_value("1000000")
    stop(page)
    expect(page.get_by_text("stopped early")).to_be_visible()
    press(page, "Continue")
    expect(page.get_by_text("best so far").first).to_be_visible()
    stop(page)
    expect(page.get_by_text("Run 3:")).to_be_visible()


def test_a_link_gives_a_student_a_copy_and_nothing_else(page, next_visitor, server):
    on_the_example(page, server)
    enter(page, "Seed", 42)
    go_to(page, "Workspace")
    press(page, "Make a link")
    link = page.get_by_test_id("stCode").inner_text().strip()
    assert not any(cookie["value"] in link for cookie in page.context.cookies())
    student = solved(next_visitor(), link)
    expect(student.get_by_text(re.compile(r"Run 1: MLTGA2 on example .* seed 42"))).to_be_visible()
    assert "copy=" not in student.url
    go_to(student, "Workspace")
    expect(student.get_by_test_id("stMetricValue").nth(1)).to_have_text("1")


def test_a_workspace_is_downloaded_and_opened_elsewhere(page, next_visitor, server, tmp_path):
    returning(page, server, jssp.generate(3, 2))
    page.goto(f"{server.url}/shop")
    choose(page, "Shop", "Worked example")
    go_to(page, "Solve")
    expect(page.get_by_text("Run 1: MLTGA2 on example")).to_be_visible()
    settle(page)
    go_to(page, "Workspace")
    with page.expect_download() as download:
        press(page, "Download workspace")
    download.value.save_as(tmp_path / "mine.jssp")
    elsewhere = next_visitor()
    elsewhere.goto(f"{server.url}/workspace")
    elsewhere.locator("input[type=file]").set_input_files(tmp_path / "mine.jssp")
    press(elsewhere, "Replace my workspace with this file")
    expect(elsewhere.get_by_text("Your workspace is open.")).to_be_visible()
    go_to(elsewhere, "Solve")
    expect(elsewhere.get_by_text("Run 1: MLTGA2 on example")).to_be_visible()
