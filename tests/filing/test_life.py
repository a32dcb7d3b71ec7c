"""A product's life, as the tutorial tells it: file, swap the antenna, add power, and file again."""

import json
import re
import shlex

import pypdf
import pytest
from mkdocs.exceptions import Abort

from tests.sites import build, project
from tests.support import REPOSITORY, command

STORY = (
    (REPOSITORY / "docs/tutorial.md").read_text("utf-8").split("## File it")[1].split("\n## ")[0]
)
HUB, FIRST_FILING, NEXT_STEPS, NEW_GRANT, REVISION, SECOND_FILING = re.findall(
    r"(?s)```\w+\n(.*?)```", STORY
)
NOT_FILED = "NOT THE FILED REPORT"


def printed(line):
    result = command(*shlex.split(line)[1:])
    assert result.exit_code == 0, result.output
    return " ".join(result.stdout.split())


def routes():
    lines = json.loads(command("status", "--json").stdout)["status"]
    return [line["filed"]["route"] for line in lines]


def pages(path):
    return [page.extract_text() for page in pypdf.PdfReader(path).pages]


def test_a_product_is_filed_changed_and_filed_again(tmp_path, monkeypatch):
    monkeypatch.chdir(project(tmp_path, {"hub.toml": HUB}))
    hub = tmp_path / "devices/hub.toml"

    def change(old, new):
        text = hub.read_text("utf-8")
        assert old in text
        hub.write_text(text.replace(old, new), "utf-8")

    def us_report(folder):
        printed(f"rfexposure report devices/hub.toml -o {folder}")
        return pages(tmp_path / folder / "hub-fcc.pdf")

    printed(FIRST_FILING)
    assert routes() == ["none", "none"]
    (kept,) = tmp_path.glob("devices/_filed/hub/fcc.*.pdf")
    as_filed = kept.read_bytes()
    assert "Example signer" in "".join(pages(kept))
    build(tmp_path)

    change('"Chip"\ngain = "1 dBi"', '"Dipole"\ngain = "3 dBi"')
    assert routes() == ["class-2", "review"]
    assert all(step in printed("rfexposure status") for step in NEXT_STEPS.splitlines())
    assert all(NOT_FILED in page and "Example signer" not in page for page in us_report("swapped"))
    with pytest.raises(Abort):
        build(tmp_path)

    change('"18 dBm"', '"20 dBm"')
    assert routes() == ["new-grant", "review"]
    assert " ".join(NEW_GRANT.split()) in printed("rfexposure check devices")

    change('issue." },\n', f'issue." }},\n{REVISION}')
    revised = "".join(us_report("revised"))
    assert "Example signer" in revised
    assert NOT_FILED not in revised

    printed(SECOND_FILING)
    assert routes() == ["none", "none"]
    assert kept.read_bytes() == as_filed
    assert len([*tmp_path.glob("devices/_filed/hub/*.pdf")]) == 4
    build(tmp_path)
