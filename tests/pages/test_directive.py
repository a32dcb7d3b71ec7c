import pytest
from mkdocs.exceptions import Abort

from tests.sites import broken_links, build, project, text_of
from tests.support import device

DEVICES = {
    "a.toml": device("25 cm", ["fcc", "ised"]),
    "hot.toml": device(power="40 dBm"),
    "new.toml": device() | {"draft": True},
}


def manual(folder, text, **config):
    pages = {"guide/use.md": f"# Use\n{text}\nAfter.\n"}
    return build(project(folder, DEVICES, {"allow_failing": True}, pages, **config))


@pytest.mark.parametrize(
    ("directive", "shown", "absent"),
    [
        ("a statement", "Keep at least 25 cm between the antenna and any person.", "Label"),
        ("a statement ised fr", "au moins 25 cm", "Keep"),
        ("a integration fcc", "must not exceed", "ISED"),
        ("hot verdict", "United States (FCC) Exceeds", "Complies"),
        ("a table ised", "Power density (W/m²)", "mW/cm²"),
    ],
)
def test_what_is_embedded(directive, shown, absent, tmp_path):
    text = text_of(manual(tmp_path, f"!rfexposure {directive}") / "guide/use/index.html")
    assert shown in text
    assert absent not in text


@pytest.mark.parametrize("directory_urls", [True, False])
def test_its_links_hold(directory_urls, tmp_path):
    site = manual(tmp_path, "!rfexposure a verdict", use_directory_urls=directory_urls)
    assert broken_links(site, need_files=not directory_urls) == []


def test_it_is_left_alone_in_a_code_block(tmp_path):
    text = text_of(
        manual(tmp_path, "````\n```\n!rfexposure x verdict\n````") / "guide/use/index.html"
    )
    assert "!rfexposure x verdict" in text


@pytest.mark.parametrize(
    ("directive", "message"),
    [
        ("aa verdict", 'Did you mean "a"?'),
        ("new verdict", "no published device"),
        ("hot statement", "does not pass"),
        ("a tabel", 'Did you mean "table"?'),
        ("a verdict eu", "not a rule set or language"),
        ("a statement fcc fr", "no statement in that language"),
        ("", "write !rfexposure ID"),
    ],
)
def test_a_fault_fails_the_build_before_the_site_is_touched(directive, message, tmp_path, caplog):
    with pytest.raises(Abort):
        manual(tmp_path, f"!rfexposure {directive}", strict=False)
    assert "use.md:2" in caplog.text
    assert message in caplog.text
    assert not (tmp_path / "site").exists()


def test_it_works_in_an_overview_that_a_hook_generates(tmp_path):
    hook = """
from mkdocs.plugins import event_priority
from mkdocs.structure.files import File

@event_priority(50)
def on_files(files, config):
    files.append(File.generated(config, "devices/index.md", content="!rfexposure a statement"))
"""
    (tmp_path / "hook.py").write_text(hook, "utf-8")
    site = manual(tmp_path, "", hooks=["hook.py"])
    assert "Keep at least 25 cm between the antenna" in text_of(site / "devices/index.html")
