import json

import yaml

from tests.sites import Repository, build, contents
from tests.support import command, write


def test_nothing_is_overwritten(tmp_path):
    command("init", write(tmp_path, {"mkdocs.yml": "mine"}))
    write(tmp_path, {"devices/example-sensor.toml": "mine too"})
    before = contents(tmp_path)
    result = command("init", tmp_path)
    assert contents(tmp_path) == before
    assert before["mkdocs.yml"] == b"mine"
    assert "wrote" not in result.stdout


def test_a_file_in_the_way_is_a_clear_error(tmp_path):
    result = command("init", write(tmp_path, {"portal": "a file"}) / "portal")
    assert (result.exit_code, "portal" in result.stderr) == (2, True)


def test_the_example_names_the_schema_that_is_written(tmp_path):
    command("init", tmp_path)
    directive = (tmp_path / "devices/example-sensor.toml").read_text("utf-8").splitlines()[0]
    schema = json.loads((tmp_path / "devices" / directive.removeprefix("#:schema ")).read_text())
    assert schema == json.loads(command("schema").stdout)


def test_the_starter_takes_its_address_from_the_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("SITE_URL", "https://maker.example/portal/")
    command("init", tmp_path)
    site = build(tmp_path)
    assert 'href="/portal/assets/' in (site / "404.html").read_text()
    sitemap = (site / "sitemap.xml").read_text()
    assert "https://maker.example/portal/devices/example-sensor/" in sitemap


def test_the_workflows_commands_work_in_the_starter(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command("init", ".")
    repository = Repository(tmp_path)
    repository.commit("2025-01-01")
    repository.commit("2025-02-02", {"devices/unfinished.toml": "draft = true"})
    requirement = (tmp_path / "requirements.txt").read_text().strip()
    assert (
        requirement.removeprefix("./").removesuffix("[pdf]") in repository.git("ls-files").split()
    )
    steps = yaml.safe_load((tmp_path / ".github/workflows/portal.yml").read_text())["jobs"][
        "build"
    ]["steps"]
    lines = [
        step["run"].split(" >>")[0]
        for step in steps
        if step.get("run", "").startswith("rfexposure")
    ]
    assert [command(*line.split()[1:]).exit_code for line in lines] == [
        0,
        0,
    ]
