import json

import pytest

from tests.sites import Repository
from tests.support import MODE, command, device, radio, write

HOST = {"name": "Host | one", "extends": ["_parts/module.toml"]}


@pytest.fixture
def repository(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    repository = Repository(tmp_path)
    files = {
        "_parts/module.toml": device(power="20 dBm"),
        "host.toml": HOST,
        "line/variant.toml": {"name": "Variant", "extends": ["../host.toml"]},
        "pinned.toml": HOST | {"radios": {"tx": {"modes": [{"name": "main", "power": "5 dBm"}]}}},
        "other.toml": device(),
    }
    repository.commit("2025-01-01", {f"devices/{name}": content for name, content in files.items()})
    return repository


def changes(repository, files, *arguments):
    write(repository.folder / "devices", files)
    result = command("diff", "HEAD", *arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return {change["id"]: change for change in json.loads(result.stdout)["devices"]}


def test_editing_a_module_lists_exactly_the_hosts_that_it_reaches(repository):
    found = changes(repository, {"_parts/module.toml": device(power="23 dBm")})
    assert list(found) == ["host", "variant"]
    (power,) = found["host"]["inputs"]
    assert power == {
        "rules": None,
        "subject": "tx main",
        "name": "power",
        "before": "20 dBm",
        "after": "23 dBm",
    }
    (ratio,) = (change for change in found["host"]["results"] if change["name"] == "ratio")
    # 100 mW and 199.526 mW over 4π × 400 cm².
    assert (ratio["before"], ratio["after"]) == pytest.approx((0.0198944, 0.0396945), rel=1e-5)
    assert "47 CFR 2.1043" in found["host"]["review"]["message"]
    assert repository.git("status", "--porcelain") == " M devices/_parts/module.toml\n"


def test_a_respelling_or_a_move_is_no_change(repository):
    (repository.folder / "devices/other.toml").unlink()
    respelt = device("0.2 m", power="0.1 W", frequency="2.45 GHz", gain="-2.15 dBd")
    assert changes(repository, {"_parts/module.toml": respelt, "moved/other.toml": device()}) == {}
    assert command("diff", "HEAD").stdout == "No device is affected.\n"


@pytest.mark.parametrize(
    ("edited", "reason"),
    [
        (device(power="5 mW"), None),
        (device("30 cm"), None),
        (device(gain="3 dBi"), "its EIRP is higher"),
        (device("19 cm"), "its separation is shorter"),
        (device(frequency="2400-2480 MHz"), "it covers new frequencies"),
        (device(radios={"tx": radio(), "new": radio()}), "simultaneous transmission is new"),
    ],
)
def test_review_is_asked_for_only_where_exposure_grew(edited, reason, repository):
    review = changes(repository, {"other.toml": edited})["other"]["review"]
    assert reason in " ".join(review["reasons"]) if reason else review is None


def test_added_removed_and_formerly_unreadable_devices(repository):
    repository.commit("2025-02-02", {"devices/broken.toml": "name = "})
    (repository.folder / "devices/other.toml").unlink()
    found = changes(repository, {"broken.toml": device(), "new.toml": device() | {"name": "New"}})
    assert {i: c["status"] for i, c in found.items()} == {
        "broken": "unreadable before",
        "new": "added",
        "other": "removed",
    }


def test_a_path_narrows_the_list(repository):
    edit = {"_parts/module.toml": device(power="23 dBm")}
    assert list(changes(repository, edit, "devices/line")) == ["variant"]
    assert list(changes(repository, edit, "devices/host.toml")) == ["host"]


@pytest.mark.parametrize(
    ("name", "power", "code"),
    [("other", "30 dBm", 0), ("other", "40 dBm", 1), ("new", "40 dBm", 1), ("new", "1 dBm", 0)],
)
def test_only_the_option_makes_a_worse_verdict_fail(name, power, code, repository):
    write(repository.folder, {f"devices/{name}.toml": device(power=power)})
    assert command("diff", "HEAD").exit_code == 0
    assert command("diff", "HEAD", "--fail-on-worse").exit_code == code


def test_text_and_markdown_give_before_and_after_and_a_likely_route(repository):
    write(repository.folder, {"devices/_parts/module.toml": device(power="40 dBm")})
    text, markdown = (
        command("diff", "HEAD", "--format", form).stdout for form in ("text", "markdown")
    )
    assert "host (Host | one): complies -> exceeds" in text
    # sqrt(10 000 mW / 4π) = 28.21 cm, rounded up.
    assert "20\u00a0cm -> 28.3\u00a0cm" in text
    assert "### Host &#124; one (host)" in markdown
    assert "| 20 dBm | 40 dBm |" in markdown
    for output in (text, markdown):
        assert "Likely route, for the certification body to confirm" in output
        assert "new grant" in output


@pytest.mark.parametrize("arguments", [["nonsense"], ["--", "--output=x"], ["HEAD", "nowhere"]])
def test_a_bad_revision_or_path_is_a_clear_error(arguments, repository):
    result = command("diff", *arguments)
    assert (result.exit_code, result.stdout, bool(result.stderr)) == (2, "", True)
    assert repository.git("status", "--porcelain") == ""


def test_an_invalid_working_tree_is_reported(repository):
    write(repository.folder, {"devices/other.toml": device(power="5")})
    result = command("diff", "HEAD")
    assert (result.exit_code, "other.toml:3" in result.stderr) == (2, True)


def test_a_renamed_file_is_compared_with_its_earlier_self(repository):
    repository.git("rm", "--quiet", "devices/other.toml")
    ((device_id, change),) = changes(repository, {"renamed.toml": device(power="30 dBm")}).items()
    assert (device_id, change["status"], bool(change["review"])) == ("renamed", "changed", True)


def test_publishing_a_draft_is_a_change(repository):
    repository.commit("2025-02-02", {"devices/new.toml": device() | {"draft": True}})
    assert [c["name"] for c in changes(repository, {"new.toml": device()})["new"]["inputs"]] == [
        "draft"
    ]


def test_a_part_in_a_submodule_is_compared_at_its_recorded_version(repository, tmp_path_factory):
    parts = Repository(tmp_path_factory.mktemp("parts"))
    parts.commit("2025-01-01", {"radio.toml": device()})
    repository.git(
        "-c", "protocol.file.allow=always", "submodule", "add", parts.folder, "devices/_sub"
    )
    repository.commit(
        "2025-02-02", {"devices/sub.toml": {"name": "Sub", "extends": "_sub/radio.toml"}}
    )
    assert changes(repository, {}) == {}
    assert changes(repository, {"_sub/radio.toml": device(power="1 W")})["sub"]["review"]


def test_it_works_in_a_git_hook(repository, monkeypatch):
    repository.commit("2025-02-02", {"pyproject.toml": "[project]"})
    monkeypatch.setenv("GIT_DIR", str(repository.folder / ".git"))
    assert changes(repository, {}) == {}


DRAFT = {"name": "Unfinished", "draft": True}


def test_drafts_are_skipped_only_on_request(repository):
    repository.commit("2025-02-02", {"devices/kept.toml": DRAFT, "devices/dropped.toml": DRAFT})
    (repository.folder / "devices/dropped.toml").unlink()
    assert changes(repository, {"new.toml": DRAFT}, "--skip-drafts") == {}
    assert command("diff", "HEAD").exit_code == 2


@pytest.mark.parametrize("draft", [DRAFT, device(power="40 dBm") | {"draft": True}])
def test_skipping_drafts_still_tells_of_one_that_comes_or_goes(draft, repository):
    repository.commit("2025-02-02", {"devices/new.toml": draft})
    edits = {"other.toml": draft, "new.toml": device(power="40 dBm")}
    found = changes(repository, edits, "--skip-drafts")
    assert {i: (c["status"], c["reason"], c["worse"]) for i, c in found.items()} == {
        "new": ("added", "no longer a draft", True),
        "other": ("removed", "now a draft", False),
    }
    assert "removed (now a draft)" in command("diff", "HEAD", "--skip-drafts").stdout


@pytest.mark.parametrize("folder", ["devices", "devices/line"])
def test_devices_in_a_submodule_are_compared_with_what_the_portal_recorded(
    folder, tmp_path, monkeypatch
):
    line, portal = Repository(tmp_path / "line"), Repository(tmp_path / "portal")
    line.commit("2025-01-01", {"a.toml": device(power="20 dBm"), "b.toml": device()})
    portal.git("-c", "protocol.file.allow=always", "submodule", "add", line.folder, folder)
    portal.commit("2025-01-01")
    base = portal.git("rev-parse", "HEAD").strip()
    line.folder = portal.folder / folder
    for power in ("21 dBm", "22 dBm"):
        line.commit("2025-02-02", {"a.toml": device(power=power)})
    portal.commit("2025-02-02")

    def powers(revision):
        found = json.loads(command("diff", revision, "--json").stdout)["devices"]
        return [(c["id"], c["inputs"][0]["before"], c["inputs"][0]["after"]) for c in found]

    monkeypatch.chdir(portal.folder)
    assert powers(base) == powers("HEAD^1") == [("a", "20 dBm", "22 dBm")]
    monkeypatch.chdir(line.folder)
    assert powers("HEAD^1") == [("a", "21 dBm", "22 dBm")]
    monkeypatch.chdir(portal.folder)
    portal.git("submodule", "deinit", folder)
    refused = command("diff", base, folder)
    assert (refused.exit_code, "lacks the commit" in refused.stderr) == (2, True)


def test_a_decomposed_file_name_is_the_same_device(repository):
    repository.commit("2025-02-02", {"devices/caf\u00e9.toml": device()})
    (repository.folder / "devices/caf\u00e9.toml").unlink()
    assert changes(repository, {"cafe\u0301.toml": device()}) == {}
    write(repository.folder, {"devices/line/caf\u00e9.toml": device()})
    assert "is also that of" in command("diff", "HEAD").stderr


def test_inputs_and_results_name_each_population_alike(repository):
    repository.commit(
        "2025-02-02", {"devices/other.toml": device({"general": "2 m", "occupational": "1 m"})}
    )
    edited = device({"general": "3 m", "occupational": "2 m"}, power="1 W")
    change = changes(repository, {"other.toml": edited})["other"]
    inputs, results = ({c["subject"] for c in change[k]} - {""} for k in ("inputs", "results"))
    assert inputs == results == {"tx main (general)", "tx main (occupational)"}
    assert "tx (occupational)" not in command("diff", "HEAD").stdout


def test_a_device_for_europe_is_told_nothing_of_the_fcc(repository):
    write(repository.folder, {"devices/eu.toml": device(rules=["eu"])})
    repository.commit("2025-02-01")
    write(repository.folder, {"devices/eu.toml": device(rules=["eu"], power="1 W")})
    text = command("diff", "HEAD").stdout
    assert "Directive 2014/53/EU, article 10" in text
    assert "CFR" not in text
    assert text.splitlines()[-1].split()[:3] == ["eu", "eu", "complies"]


def test_the_markdown_fits_a_summary_on_github(repository):
    def line(power):
        modes = [MODE | {"name": f"{n} {'&' * 150}", "power": f"{power + n} mW"} for n in range(99)]
        return {f"devices/d{n}.toml": device(radios={"tx": {"modes": modes}}) for n in range(6)}

    write(repository.folder, line(10))
    repository.commit("2025-02-01")
    write(repository.folder, line(300))
    markdown = command("diff", "HEAD", "--format", "markdown").stdout
    assert 900_000 < len(markdown.encode()) < 2**20
    assert "left out for its length" in markdown
    assert markdown.splitlines()[-1].startswith("| d5 | fcc | complies |")
