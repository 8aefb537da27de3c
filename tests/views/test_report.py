import hashlib
import html
import math
import os
import re
import shutil

import pytest
from matplotlib.figure import Figure
from playwright.sync_api import sync_playwright

import hxsizer
from hxsizer.assessment.assessment import Assessment
from hxsizer.files import write_whole
from hxsizer.results.adapter.result import result_of
from hxsizer.run.all_conditions import rating
from hxsizer.solver.search.batching import run_alone
from hxsizer.studies.worksheet import worksheet
from hxsizer.units.display import Display
from tests.support import CASES, edited, example, run
from tools.served import chromium_path

WATER = CASES / "water_cooler.yaml"
HOSTILE = r"=<script>alert(1)</script> [bold red]x[/] $\frac{ $ {{ 7*7 }} :smile:"


@pytest.mark.slow
def test_the_report_is_complete_self_contained_and_repeatable(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    copy = shutil.copy(WATER, tmp_path / "elsewhere")
    page = hxsizer.report(WATER)
    assert run("report", copy, "-o", tmp_path / "report.html").exit_code == 0
    assert (tmp_path / "report.html").read_bytes() == page.encode()
    assert hashlib.sha256(WATER.read_bytes()).hexdigest() in page
    assert WATER.read_text("utf-8") in html.unescape(page)
    assert page.count("<svg") == 5  # the elevation, the section, temperatures, resistances and correlations
    assert not re.search(r"https?:|<script|<link|\bsrc=", page)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "is_plotted"), [("water_cooler", False), ("judd_eccentric", True)])
def test_the_wall_is_plotted_round_an_off_centre_tube_alone(name, is_plotted):
    assert ("annulus side at the midplane" in hxsizer.report(example(name))) == is_plotted


@pytest.mark.slow
def test_the_report_shows_what_changed_and_the_uncertainty(tmp_path):
    old = edited(tmp_path, "length: 12 m", "length: 10 m")
    old.write_text(old.read_text().replace("0.3 kg/s", "1080 kg/h"))
    page = hxsizer.report(example("water_cooler", {"uncertainty": {}}), against=old)
    changed = page.split("Changes since")[1].split("What that did")[0]
    assert re.findall(r"<td[^>]*>([^<]*)", changed) == ["exchanger.length", "10 m", "12 m"]
    assert "95% confidence" in page


@pytest.mark.parametrize("name", ["water_cooler", "finned_bank", "judd_eccentric"])
@pytest.mark.parametrize("units", ["SI", "US"])
def test_the_arithmetic_in_the_report_can_be_checked_by_hand(name, units):
    assessment = Assessment(run_alone(rating(example(name))))
    sheet = worksheet(assessment.main.performance, result_of(assessment), Display(units))
    checked = 0
    for step in (step for steps in sheet.values() for step in steps):
        if re.fullmatch(r"([-\d.e ×/()+−²π]|ln)+", step.numbers):
            arithmetic = re.sub(r"(?<=\d) (?=\d)", "", step.numbers).translate(
                {215: "*", 8722: "-", 178: "**2"}
            )
            stated = float(re.match(r"[-\d.e ]*\d", step.result)[0].replace(" ", ""))
            assert eval(arithmetic, {"ln": math.log, "π": 3.14159}) == pytest.approx(stated, rel=3e-3), step
            checked += 1
    assert checked > 20


def test_a_users_text_stays_text(tmp_path):
    case = example("water_cooler", {"title": HOSTILE + "\x1b[2J", "document.notes": HOSTILE})
    hxsizer.save_case(case, tmp_path / "case.yaml")
    for page in (hxsizer.report(case), hxsizer.rate(case)._repr_html_()):
        assert "<script" not in page
        assert "&lt;script&gt;alert(1)" in page
    printed = run("rate", tmp_path / "case.yaml").stdout
    assert HOSTILE in printed
    assert "\x1b" not in printed
    vary = ("--vary", "exchanger.length=5 m, 6 m", "--jobs", 1)
    assert run("sweep", tmp_path / "case.yaml", *vary, "--plot", tmp_path / "plot.png").exit_code == 0


def test_the_figures_are_matplotlib_figures_with_labelled_axes():
    figures = hxsizer.figures(example("multitube"))
    assert set(figures) == {"cross_section", "circumference", "temperatures", "resistances", "correlations"}
    assert all(
        isinstance(figure, Figure) and "[" in figure.axes[0].get_xlabel() for figure in figures.values()
    )


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(28, "No space left"), hxsizer.CaseError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_earlier_file_whole(tmp_path, monkeypatch, failure, raised):
    def fail(_):
        raise failure

    (tmp_path / "report.html").write_text("earlier")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_whole(tmp_path / "report.html", "later")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("report.html", "earlier")]


@pytest.mark.slow
def test_the_report_in_a_real_browser(tmp_path):
    browser_path = chromium_path()
    if browser_path is None:
        pytest.skip("no Chromium on PATH, so the report was not opened in a browser")
    hxsizer.report(example("finned_bank", {"title": HOSTILE}), tmp_path / "report.html")
    with sync_playwright() as playwright:
        page, events = playwright.chromium.launch(executable_path=browser_path).new_page(), []
        page.on("request", lambda request: events.append(request.url))
        page.on("dialog", events.append)
        page.emulate_media(media="print")
        page.set_viewport_size(
            {"width": 695, "height": 957}
        )  # what both A4 and Letter leave inside the margins
        page.goto((tmp_path / "report.html").as_uri())
        assert events == [(tmp_path / "report.html").as_uri()]
        assert page.inner_text("h1") == HOSTILE
        assert page.evaluate("document.documentElement.scrollWidth") <= 695
        assert page.evaluate("document.querySelector('.signatures').getBoundingClientRect().bottom") < 957
        assert all(figure.bounding_box()["height"] > 60 for figure in page.locator("svg").all())
        assert all(page.pdf(format=paper).startswith(b"%PDF") for paper in ("A4", "Letter"))
