"""A page and a PDF report print one table of results."""

from mkdocs_rfexposure.exhibit.exhibit import exhibit_of
from mkdocs_rfexposure.exhibit.report.report import report_of
from mkdocs_rfexposure.exhibit.results_table import results_table
from tests.support import assessed, device


def columns_of(declaration):
    table = results_table(assessed(declaration).rule_sets["fcc"])
    headings = [column.heading for column in table.columns]
    return dict(zip(headings, zip(*table.rows, strict=True), strict=True))


def test_page_and_report_hold_the_same_table():
    assessment = assessed(device(rules=["fcc"], power="100 W"))
    page = next(c for c in exhibit_of(assessment).chapters if c.title == "Results by mode")
    report = next(s for s in report_of(assessment, "fcc").sections if s.title == "Results")
    assert page.blocks[0] == report.blocks[0] == results_table(assessment.rule_sets["fcc"])


def test_the_population_has_a_column_where_it_varies():
    both = columns_of(device({"general": "170 cm", "occupational": "30 cm"}, ["fcc"]))
    assert both["Population"] == ("general", "occupational")
    assert len(set(both["Radio"])) == 1
    assert "Population" not in columns_of(device(rules=["fcc"]))


def test_the_distance_alone_is_left_out_where_it_repeats_the_distance():
    assert "Distance alone (cm)" not in columns_of(device("20 cm", ["fcc"], power="1 W"))
    assert "Distance alone (cm)" in columns_of(device("200 cm", ["fcc"], power="10 W"))
