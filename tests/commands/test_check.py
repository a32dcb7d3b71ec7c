import json

import pytest

import mkdocs_rfexposure
from tests.support import command, device, radio, write


@pytest.mark.parametrize(
    ("declared", "code"),
    [(device(), 0), (device(power="40 dBm"), 1), (device("5 mm"), 1), (device(power="40"), 2)],
)
def test_exit_codes_and_streams(declared, code, tmp_path):
    result = command("check", "--json", write(tmp_path, {"a.toml": declared, "b.toml": device()}))
    assert result.exit_code == code
    assert (bool(result.stdout), bool(result.stderr)) == (code < 2, code == 2)


def test_all_problems_of_all_files_come_in_one_run(tmp_path):
    files = {"a.toml": device(power="1", gain="2 dB"), "b.toml": "", "x/A.toml": device()}
    lines = command("check", write(tmp_path, files), tmp_path / "missing.toml").stderr.splitlines()
    assert len(lines) == 5


def test_a_folder_without_declarations_is_not_a_pass(tmp_path):
    assert command("check", write(tmp_path, {"_part.toml": device()})).exit_code == 2


def test_the_table_shows_results_advice_and_findings(tmp_path):
    files = {"a.toml": device("5 mm", frequency="2480 MHz", power="8 mW", duty_cycle="50 %")}
    text = " ".join(command("check", write(tmp_path, files)).stdout.split())
    # 2.717 mW is the published threshold for 2480 MHz at 5 mm, and 10 log(4 / 2.717) = 1.68 dB.
    assert "tx main sar-exemption 2480 4 2.717 mW 1.4721 needs-evaluation" in text
    assert "use 1.7 dB less power" in text
    assert "a.toml:3: duty-without-basis" in text
    assert text.endswith("Devices that pass: 0 of 1.")


def test_a_host_that_inherits_a_solved_gain_is_told_what_is_left_of_it(tmp_path):
    module = device(frequency="2450 MHz", power="1 W", gain="max")
    wifi = radio(frequency="2450 MHz", power="2 W", gain="0 dBi")
    host = {"extends": ["module.toml"], "name": "Host", "radios": {"wifi": wifi}}
    write(tmp_path, {"module.toml": module, "host.toml": host})
    # 1 mW/cm² at 20 cm is an EIRP of 5,026.5 mW. That is 7.01 dB over 1 W, and 4.80 dB less 2 W.
    for name, gain in (("module.toml", "7.01"), ("host.toml", "4.80")):
        assert (
            f"must not exceed: {gain} dBi at 2450 MHz" in command("check", tmp_path / name).stdout
        )


def test_the_python_api_gives_the_same_results(tmp_path):
    path = write(tmp_path, {"a.toml": device(rules=["fcc", "eu"])}) / "a.toml"
    assessment = mkdocs_rfexposure.assess(mkdocs_rfexposure.load_device(path))
    assert json.loads(command("check", "--json", path).stdout) == {
        "format": 1,
        "devices": [assessment.to_dict()],
    }


def test_the_public_names_stay():
    assert set(mkdocs_rfexposure.__all__) >= {
        *("Assessment", "DeclarationError", "Device", "Finding", "ModeResult", "Problem"),
        *("RuleResult", "SetResult", "Verdict", "assess", "load_device"),
    }


def test_drafts_count_unless_they_are_skipped(tmp_path):
    write(tmp_path, {"a.toml": device(), "b.toml": device(power="40 dBm") | {"draft": True}})
    assert [
        command("check", *option, tmp_path).exit_code for option in ([], ["--skip-drafts"])
    ] == [1, 0]
