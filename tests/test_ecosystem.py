"""Other generators and plugins, and installing the package as a user does."""

import re
import shutil
import subprocess
import sysconfig
import zipfile
from urllib.parse import unquote

import pytest
import yaml

from tests.sites import HOSTILE_NAMES, Repository, broken_links, project, run, text_of
from tests.support import REPOSITORY, command, device, write

NAME = HOSTILE_NAMES[3]
SITE_URL = "https://a.example/sub/path/"
PAGES = {
    "manual/use.md": (
        "---\ntags: [use]\n---\n# Use\n\n!rfexposure a statement\n\n!rfexposure a verdict\n"
    )
}


@pytest.mark.parametrize("generator", ["mkdocs", "properdocs"])
def test_the_example_builds_strictly(generator, tmp_path):
    run(REPOSITORY, generator, "build", "--strict", "--site-dir", tmp_path)
    assert (tmp_path / "devices/gateway/gateway.pdf").read_bytes().startswith(b"%PDF")
    assert "Contains FCC ID EXAMPLE-WM2" in text_of(tmp_path / "devices/thermostat/index.html")
    assert broken_links(tmp_path) == []


def test_a_warning_stops_a_strict_properdocs_build(tmp_path):
    folder = project(tmp_path, {"a.toml": device(duty_cycle="10 %")})
    done = run(folder, "properdocs", "build", "--strict", check=False)
    assert (done.returncode, "duty-without-basis" in done.stderr) == (1, True)


@pytest.mark.parametrize("ours_first", [True, False])
def test_a_strict_build_beside_other_plugins(ours_first, tmp_path):
    others = ["search", "tags", "macros", "awesome-nav", "git-revision-date-localized"]
    others.append({"minify": {"minify_html": True}})
    plugins = ["rfexposure", *others] if ours_first else [*others, "rfexposure"]
    devices = {"line/a.toml": device() | {"name": NAME}}
    project(tmp_path, devices, pages=PAGES, plugins=plugins, site_url=SITE_URL)
    Repository(tmp_path).commit("2025-01-01")
    run(tmp_path, "mkdocs", "build", "--strict")
    for page in ("devices/a", "devices", "manual/use"):
        assert NAME in text_of(tmp_path / "site" / page / "index.html")
    assert "devices/a/" not in (tmp_path / "site/index.html").read_text()


@pytest.mark.parametrize(
    ("structure", "english", "french", "ours_first"),
    [("suffix", "{}.md", "{}.fr.md", True), ("folder", "en/{}.md", "fr/{}.md", False)],
)
def test_a_site_in_two_languages(structure, english, french, ours_first, tmp_path):
    languages = [
        {"locale": "en", "name": "English", "default": True},
        {"locale": "fr", "name": "Français"},
    ]
    others = ["search", {"i18n": {"docs_structure": structure, "languages": languages}}]
    plugins = ["rfexposure", *others] if ours_first else [*others, "rfexposure"]
    use = "# Use\n\n!rfexposure a verdict\n\n[A](devices/a/index.md) [B](devices/a/a.xlsx)\n"
    pages = {english.format("use"): use, french.format("devices/index"): "# Notre gamme\n"}
    project(tmp_path, {"a.toml": device()}, pages=pages, plugins=plugins, site_url=SITE_URL)
    (tmp_path / "docs/index.md").unlink()
    write(tmp_path / "docs", {english.format("index"): "# Home", french.format("index"): "# Ici"})
    run(tmp_path, "mkdocs", "build", "--strict")
    site = tmp_path / "site"
    for language, folder, other in (
        ("en", "", "../../fr/devices/a/"),
        ("fr", "fr/", "../../../devices/a/"),
    ):
        page = (site / folder / "devices/a/index.html").read_text()
        assert f'<html lang="{language}"' in page
        assert "is within" in page
        assert f'href="{other}" hreflang' in page
        assert zipfile.is_zipfile(site / folder / "devices/a/a.xlsx")
        assert 'href="./a/"' in (site / folder / "devices/index.html").read_text()
        assert 'href="devices/"' in (site / folder / "index.html").read_text()
        assert 'href="../devices/a/a.xlsx"' in (site / folder / "use/index.html").read_text()
        assert f"<loc>{SITE_URL}{folder}devices/a/</loc>" in (site / "sitemap.xml").read_text()
    assert "Notre gamme" in text_of(site / "fr/devices/index.html")
    assert broken_links(site) == []


@pytest.mark.parametrize("generator", ["zensical", "mkdocs"])
def test_a_markdown_attachment_can_be_downloaded_from_an_export(generator, tmp_path):
    attaching = device() | {"attachments": [{"title": "Notes", "file": "lab notes.md"}]}
    folder = project(tmp_path / "portal", {"a.toml": attaching, "lab notes.md": "# Notes\n"})
    plain = write(tmp_path / "plain", {"mkdocs.yml": "site_name: Plain"})
    assert command("export", plain / "docs", "-f", folder / "mkdocs.yml").exit_code == 0
    run(plain, generator, "build", "--strict")
    page = plain / "site/devices/a/index.html"
    (link,) = re.findall(r'href="([^"]*)" download="lab notes.md"', page.read_text())
    assert (page.parent / unquote(link)).read_text() == "# Notes\n"
    assert broken_links(plain / "site") == []


@pytest.mark.parametrize("generator", ["zensical", "mkdocs"])
def test_an_export_builds_without_the_plugin(generator, tmp_path):
    devices = {
        f"line/{'a' * (i + 1)}.toml": device() | {"name": name}
        for i, name in enumerate(HOSTILE_NAMES)
    }
    folder = project(tmp_path / "portal", devices, pages=PAGES)
    plain = write(tmp_path / "plain", {"mkdocs.yml": yaml.safe_dump({"site_name": "Plain"})})
    assert command("export", plain / "docs", "-f", folder / "mkdocs.yml").exit_code == 0
    run(plain, generator, "build", "--strict")
    site = plain / "site"
    for number, name in enumerate(HOSTILE_NAMES, 1):
        path = site / "devices" / ("a" * number) / "index.html"
        assert f"{name} is within" in text_of(path)
        assert not re.search("<b>x|<img src=x", path.read_text())
    page = (site / "devices/a/index.html").read_text()
    assert all(part in page for part in ("<svg", "<math", "data-rfx-checker", 'id="fcc-modes"'))
    assert "{:" not in page
    assert zipfile.is_zipfile(site / "devices/a/a.xlsx")
    assert "Keep at least 20 cm" in text_of(site / "manual/use/index.html")
    assert broken_links(site) == []


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """The working tree as a repository of its own, so that uncommitted work is tested too."""
    folder = tmp_path_factory.mktemp("checkout")
    for name in ("mkdocs_rfexposure", "site_template"):
        shutil.copytree(REPOSITORY / name, folder / name)
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(REPOSITORY / name, folder)
    Repository(folder).commit("2025-01-01")
    return folder


def install(source, folder):
    """A new environment with only our package in it. The dependencies are this one's."""
    run(folder.parent, "venv", "--without-pip", folder)
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    python = shutil.which("python", path=paths["scripts"])
    write(folder / paths["purelib"], {"dependencies.pth": sysconfig.get_path("purelib")})
    pip = [
        python,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--ignore-installed",
    ]
    subprocess.run([*pip, "--no-index", source], check=True, cwd=folder.parent)
    where = [python, "-c", "import mkdocs_rfexposure as m; print(m.__file__)"]
    assert str(folder) in subprocess.check_output(where, text=True, cwd=folder)
    return python, shutil.which("rfexposure", path=paths["scripts"])


@pytest.mark.parametrize("source", ["wheel", "git", "vendored"])
def test_an_installed_package_makes_a_starter_that_builds(source, checkout, tmp_path):
    if source == "wheel":
        run(checkout, "build", "--no-isolation", "--outdir", tmp_path)
    elif source == "vendored":
        command("init", tmp_path / "first")
    requirement = f"git+{checkout.as_uri()}" if source == "git" else next(tmp_path.rglob("*.whl"))
    python, rfexposure = install(requirement, tmp_path / "environment")
    subprocess.run([rfexposure, "init", "portal"], check=True, cwd=tmp_path)
    subprocess.run(
        [python, "-m", "mkdocs", "build", "--strict"], check=True, cwd=tmp_path / "portal"
    )
    folder = tmp_path / "portal/site/devices/example-sensor"
    assert "Example sensor is within" in text_of(folder / "index.html")
    assert zipfile.is_zipfile(folder / "example-sensor.xlsx")
    assert (tmp_path / "portal/.github/workflows/portal.yml").is_file()
