"""The five-minute demo of docs/planning.md, and the report in a browser."""

import csv
import re

from openpyxl import load_workbook

from jssp_core.model import Instance, Job, Operation
from jssp_core.planning.comparison import PlanComparison
from jssp_core.reports.plan_report import plan_report
from tests.browser.visitors import returning
from tests.dashboard import choose, enter, settle
from tests.planning.cases import in_order

MARKUP = ["<img src=x onerror=alert(1)>", "</script><b>bold</b>", "[link](x) **bold**"]


def click(page, name, role="button"):
    page.get_by_role(role, name=name).locator("visible=true").first.click()
    settle(page)


def wait_for(page, text):
    page.get_by_text(text).first.wait_for()
    settle(page)


def figure(page, title):
    """A headline figure, and the one that it is compared with."""
    text = page.get_by_test_id("stMetric").filter(has_text=re.compile(f"^{title}")).inner_text()
    numbers = re.findall(r"\d[\d,.]*", text)
    return tuple(float(number.replace(",", "")) for number in (numbers[0], numbers[-1]))


def downloaded(page, name, folder):
    with page.expect_download() as download:
        click(page, name)
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def test_the_five_minute_demo(page, server, tmp_path):
    page.goto(f"{server.url}/plan")
    wait_for(page, "planned in")
    on_time, today = figure(page, "Orders on time")
    assert on_time > today
    chart = page.locator(".js-plotly-plot").nth(1).bounding_box()
    assert chart["y"] + chart["height"] <= 768
    enter(page, "Cost per calendar day late", 200)
    assert abs(figure(page, "Cost of lateness")[0] - 200 * figure(page, "Total calendar days late")[0]) <= 2

    click(page, "Orders at risk", "tab")
    page.get_by_test_id("stRadio").get_by_text("Dunmarrow 24").click()
    wait_for(page, "could not be on time even in an empty shop")
    click(page, "Bottleneck", "tab")
    wait_for(page, "holds up the late orders most")

    click(page, "What if", "tab")
    click(page, "Show the effect")
    wait_for(page, "The earliest that can be promised is")
    page.get_by_text("New scenario").click()
    page.get_by_text("A machine down").click()
    settle(page)
    choose(page, "Machine", "5-axis mill")
    click(page, "Show the effect")
    wait_for(page, "5-axis mill is down from Mon 01 Mar 08:00 until Wed 03 Mar 08:00")
    kept, base = figure(page, "Total calendar days late")
    assert kept > base
    click(page, "Plan around it")
    wait_for(page, "the same extra search")
    around = figure(page, "Total calendar days late")
    assert around[0] < kept

    click(page, "Plan again from now", "tab")
    choose(page, "The shop has followed", "First come")
    click(page, "Plan again")
    wait_for(page, "operations moved")
    assert {"Moved", "Now"} <= set(page.locator(".legendtext").all_text_contents())

    click(page, "Take it away", "tab")
    assert "Lathe" in load_workbook(downloaded(page, "Work lists as a workbook", tmp_path)).sheetnames
    assert "<h1>Lathe</h1>" in downloaded(page, "Work lists to print", tmp_path).read_text(encoding="utf-8")
    report = downloaded(page, "Report", tmp_path)

    page.reload()
    click(page, "What if", "tab")
    wait_for(page, "the same extra search")
    assert figure(page, "Total calendar days late") == around
    assert page.get_by_test_id("stException").count() == 0

    page.context.set_offline(True)
    page.goto(report.as_uri())
    page.locator(".js-plotly-plot .heatmaplayer image").nth(1).wait_for()
    assert f"{on_time:g} of 30" in page.inner_text("body")


def test_names_stay_text_on_every_tab(page, server, library):
    with (library / "orders.csv").open("w", newline="") as file:
        rows = [[job, machine, 2, 1] for job in MARKUP for machine in MARKUP]
        csv.writer(file).writerows([["job", "machine", "duration", "due"], *rows])
    returning(page, server, controls={"plan.seconds": 1})
    page.goto(f"{server.url}/plan")
    choose(page, "Shop", "orders.csv")
    wait_for(page, "3 machines · planned in")
    click(page, "What if", "tab")
    page.get_by_text("A machine down").click()
    wait_for(page, "Down until")
    click(page, "Show the effect")
    wait_for(page, "is down from")
    for tab in ("The plan", "Orders at risk", "Bottleneck", "What if"):
        click(page, tab, "tab")
        main = page.get_by_test_id("stMain")
        main.get_by_text(MARKUP[2]).locator("visible=true").first.wait_for()
        assert main.locator("img, b, a[href]").count() == 0


def test_names_stay_text_in_the_report(page, tmp_path):
    jobs = tuple(Job(name, (Operation(MARKUP[0], 2), Operation(MARKUP[1], 1)), 1, label=name) for name in MARKUP)
    plan = in_order(Instance(jobs, MARKUP[0]))
    (path := tmp_path / "plan.html").write_bytes(plan_report(PlanComparison(plan, plan), MARKUP[1:], MARKUP[0]))
    page.goto(path.as_uri())
    page.locator(".js-plotly-plot .heatmaplayer image").nth(1).wait_for()
    assert all(name in page.inner_text("body") for name in MARKUP)
    assert page.locator("body img, body b, body a[href]").count() == 0
