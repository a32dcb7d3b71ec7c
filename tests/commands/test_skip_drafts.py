"""With `--skip-drafts`, no output names a draft."""

import pytest

from tests.filing.recording import record
from tests.sites import Repository
from tests.support import command, device, toml, write

PART = device() | {"name": "Secret module", "fcc_id": "2AB-SECRET1", "draft": True}
HOST = {"name": "Host", "extends": "secret.toml"}
BROKEN = PART | device(power="secret") | {"name": "Secret module"}
UNPARSED = f"{toml(PART)}secret = "
DIFFS = [("diff", "HEAD", "--format", form) for form in ("text", "markdown", "json")]
CHECKS = [("check", "devices"), ("check", "devices", "--json")]


@pytest.fixture
def repository(tmp_path, monkeypatch):
    monkeypatch.chdir(write(tmp_path, {"devices/host.toml": HOST, "devices/secret.toml": PART}))
    repository = Repository(tmp_path)
    repository.commit("2025-01-01")
    return repository


def outputs(repository, files, code=0):
    write(repository.folder / "devices", files)
    results = [command(*arguments, "--skip-drafts") for arguments in (*DIFFS, *CHECKS)]
    for result in results:
        assert "secret" not in result.output.lower()
        assert result.exit_code == code
    return [result.output for result in results]


def test_a_change_since_filing_through_a_draft(repository):
    record("devices/host.toml")
    radios = device(power="20 mW", duty_cycle="10 %", measured_power="20 dBm")["radios"]
    text, *_ = outputs(
        repository, {"secret.toml": PART | {"radios": radios, "fcc_id": "2AB-SECRET2"}}
    )
    assert "through an unpublished part\n" in text
    assert "power" in text
    assert "(devices/secret.toml)" in command("diff", "HEAD").stdout


def test_a_draft_that_has_left_the_host(repository):
    record("devices/host.toml")
    outputs(repository, {"host.toml": device() | {"name": "Host"}})


def test_a_part_that_becomes_a_draft(repository):
    write(repository.folder, {"devices/_secret.toml": PART | {"draft": False}})
    repository.commit("2025-02-02", {"devices/host.toml": HOST | {"extends": "_secret.toml"}})
    outputs(repository, {"_secret.toml": PART})


@pytest.mark.parametrize("before", [BROKEN, UNPARSED])
def test_a_draft_that_was_invalid(before, repository):
    repository.commit("2025-02-02", {"devices/secret.toml": before})
    assert "unreadable before" in outputs(repository, {"secret.toml": PART})[0]


@pytest.mark.parametrize(
    "files",
    [
        {"secret.toml": BROKEN},
        {"secret.toml": UNPARSED},
        {"secret.toml": PART | {"extends": "host.toml"}},
        {"secret.toml": PART | {"extends": "_secret-radio.toml"}, "_secret-radio.toml": "x = 1"},
        {"line/secret.toml": PART},
        {"secret/host.toml": PART},
    ],
)
def test_an_error_stays_an_error_without_naming_the_draft(files, repository):
    assert all("without --skip-drafts" in text for text in outputs(repository, files, code=2))
    assert "secret" in command("check", "devices").stderr
