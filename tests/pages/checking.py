"""Runs the checker's calculation in a browser, and compares its answers with Python's."""

import json

import pytest

from mkdocs_rfexposure.assessment.search import least_distance_cm
from mkdocs_rfexposure.pages.checker import checker_data, checker_script
from tests.downloads.sheets import same
from tests.support import REPOSITORY

SCRIPTS = REPOSITORY / "mkdocs_rfexposure/pages/assets"
RUN = """([device, edits]) => {
  const scenario = new rfexposure.Scenario(rfexposure.models[device.model], device, edits);
  return { answers: scenario.answers(), grants: scenario.grants(),
    departures: scenario.departures(),
    misfit: scenario.misfit("diameter", 0) };
}"""


@pytest.fixture
def in_browser(open_page):
    page, loaded = open_page("about:blank"), set()
    for name in ("sheet.js", "scenario.view.js", "scenario.js"):
        page.add_script_tag(path=SCRIPTS / name)

    def run(assessment, edits):
        script = checker_script(assessment.device.rules, assessment.scope)
        if script.name not in loaded:
            loaded.add(script.name)
            page.add_script_tag(content=script.content.decode())
        return page.evaluate(RUN, [json.loads(checker_data(assessment)[1]), edits])

    return run


def pythons_answer(result):
    steps, (first, *workers) = result.steps, result.views
    return {
        "verdict": result.verdict.value,
        "worstRatio": result.value(steps.worst_ratio),
        "budgetLeft": result.value(steps.budget_left),
        "leastDistanceCm": least_distance_cm(first),
        "workersDistanceCm": least_distance_cm(workers[0]) if workers else None,
        "ratios": result.column(steps.ratio),
        "gains": result.column(steps.shown_gain_dbi),
    }


def differences(answers, assessment):
    assert [answer["id"] for answer in answers] == list(assessment.rule_sets)
    found = []
    for answer in answers:
        for name, values in pythons_answer(assessment.rule_sets[answer["id"]]).items():
            is_column = isinstance(values, list)
            pairs = (
                zip(answer[name], values, strict=True) if is_column else [(answer[name], values)]
            )
            if not all(same(*pair) for pair in pairs):
                found.append((answer["id"], name, answer[name], values))
    return found
