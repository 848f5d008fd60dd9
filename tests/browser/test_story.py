"""The product from end to end."""

import csv
import io

import pytest

import jssp_core as jssp
from jssp_core.model.wording import number
from tests.browser.visitors import returning
from tests.dashboard import choose, enter, go_to, press, settle

expect = pytest.importorskip("playwright.sync_api").expect
MARKUP = [
    "<img src=x onerror=alert(1)>",
    "[a](//example.org) **b**",
    "<a href='//example.org'>c</a>",
    "![d](//example.org/d) :red[e] :smile:",
    "=1+1",
    "www.example.org $x^2$ a@example.org",
]
# Whatever those names would turn into if they were read as markup.
INTRUDERS = "img:not([src^='data:']), a[href*='example.org'], svg a, .katex"


def test_generate_choose_run_and_compare(page, server):
    returning(page, server)
    page.goto(f"{server.url}/shop")
    enter(page, "Jobs", 12)
    enter(page, "Machines", 4)
    press(page, "Generate shop")
    go_to(page, "Solve")
    expect(page.get_by_text("Run 1: MLTGA2 on Random 12 × 4")).to_be_visible()
    enter(page, "Random", 1)
    choose(page, "Decoder", "Regular")
    choose(page, "Crossover", "POX")
    enter(page, "Generations", 30)
    press(page, "Run")
    expect(page.get_by_text("Run 2:")).to_be_visible()
    result = jssp.solve(jssp.generate(12, 4), "mltga2+ratio=1:0.4:0.4+decoder=active+crossover=pox", generations=30)
    expect(page.get_by_test_id("stMetricValue").first).to_have_text(number(result.value))
    expect(page.locator(".bars .point")).to_have_count(48)
    expect(page.get_by_text("Diversity")).to_be_visible()

    page.get_by_role("tab", name="Schedule").click()
    with page.expect_download() as download:
        press(page, "Download CSV")
    rows = list(csv.DictReader(io.StringIO(download.value.path().read_text("utf-8-sig"))))
    assert sorted(float(row["start"]) for row in rows) == sorted(result.schedule.starts)
    page.get_by_role("tab", name="Run log").click()
    expect(page.get_by_text("Decoder: Regular (active) against MLT")).to_be_visible()

    go_to(page, "Compare")
    expect(page.locator("h5")).to_be_visible()
    expect(page.locator(".bars .point")).to_have_count(5 * 48)
    go_to(page, "Solve")
    expect(page.get_by_label("Generations", exact=True).and_(page.locator("input"))).to_have_value("30")


def test_names_stay_text_on_every_page(page, server):
    dialogs, main = [], page.get_by_test_id("stMain")
    page.on("dialog", lambda dialog: (dialogs.append(dialog.message), dialog.dismiss()))

    def look_everywhere(name):
        for tab in [None, *main.get_by_role("tab").all_inner_texts()]:
            if tab:
                main.get_by_role("tab", name=tab, exact=True).first.click()
            settle(page)
            assert page.locator(INTRUDERS).count() == 0, f"{name}, {tab}"
        assert not dialogs

    table = io.StringIO()
    rows = [[job, MARKUP[(j + k) % 6], 2 + j + k, 6, 1 + j % 2] for j, job in enumerate(MARKUP) for k in range(3)]
    csv.writer(table).writerows([["job", "machine", "duration", "due", "weight"], *rows])
    returning(page, server, controls={"plan.seconds": 1})
    page.goto(f"{server.url}/shop")
    page.get_by_text("Upload", exact=True).click()
    file = {"name": "![d](d) $x$ <img src=x>.csv", "mimeType": "text/csv", "buffer": table.getvalue().encode()}
    page.locator("input[type=file]").set_input_files(file)
    press(page, "Use this shop")
    main.get_by_role("tab", name="Edit").wait_for()
    look_everywhere("Shop")
    for name, landmark in {
        "Solve": main.get_by_role("tab", name="Run log"),
        "Compare": main.get_by_role("tab", name="Statistics"),
        "Explore": main.locator("h5"),
        "Plan": main.get_by_role("tab", name="Bottleneck"),
        "Workspace": main.get_by_text("Space used"),
    }.items():
        go_to(page, name)
        expect(landmark).to_be_visible()
        expect(main).to_contain_text("6 orders" if name == "Plan" else "![d](d) $x$ <img src=x>")
        look_everywhere(name)
