"""The manual names all that users can write, and its examples work."""

import re

import pytest

from mkdocs_rfexposure.cli import main
from mkdocs_rfexposure.declarations.values.finding_codes import Code
from mkdocs_rfexposure.declarations.values.keys import json_schema
from mkdocs_rfexposure.project import DEFAULTS
from tests.support import REPOSITORY, assessed, command, device, write

RESULT = assessed(device()).to_dict()
OPTIONS = [
    max(p.opts, key=len) for c in main.commands.values() for p in c.params if p.opts[0][0] == "-"
]


def page(name):
    return (REPOSITORY / name).read_text("utf-8")


def example(name, language):
    return re.search(f"(?s)```{language}\n(.*?)```", page(name))[1]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("declarations", json_schema()["properties"]),
        ("findings", list(Code)),
        ("configuration", DEFAULTS),
        ("commands", [*OPTIONS, *(f"rfexposure {name}" for name in main.commands)]),
        ("api", [*RESULT, *RESULT["assessments"]["fcc"]["modes"][0]]),
    ],
)
def test_everything_is_named(name, words):
    text = page(f"docs/{name}.md")
    assert [word for word in words if not re.search(f"[`[]{word}\\b", text)] == []


@pytest.mark.parametrize("name", ["README.md", "docs/declarations.md"])
def test_a_whole_example_passes_without_a_warning(name):
    assessment = assessed(example(name, "toml"))
    assert assessment.verdict == "complies"
    assert "warning" not in [finding.level for finding in assessment.findings]


def test_the_tutorial_shows_what_the_command_prints(tmp_path):
    tag = example("docs/tutorial.md", "toml")
    printed = " ".join(command("check", write(tmp_path, {"tag.toml": tag})).stdout.split())
    assert " ".join(example("docs/tutorial.md", "text").split()) in printed
    assert assessed(tag.replace("5 mm", "10 mm")).verdict == "exempt"


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(REPOSITORY)
    exec(example("docs/api.md", "python"))
    assert "LTE Band 12" in capsys.readouterr().out


def test_links_lead_somewhere():
    pages = [REPOSITORY / "README.md", *(REPOSITORY / "docs").glob("*.md")]
    links = [(p, link) for p in pages for link in re.findall(r"\]\((?!http)([^)]+)\)", page(p))]
    assert links
    for source, link in links:
        name, _, anchor = link.partition("#")
        target = source.parent / name
        assert target.is_file(), link
        headings = re.findall("(?m)^#+ (.*)", page(target)) if anchor else []
        assert not anchor or anchor in [h.lower().replace(" ", "-") for h in headings], link
