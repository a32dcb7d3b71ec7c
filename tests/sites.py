"""Builds real sites, and reads them back."""

import html
import os
import re
import subprocess
import sys
import zipfile
from urllib.parse import unquote, urlsplit

import pypdf
import yaml
from mkdocs.commands.build import build as mkdocs_build
from mkdocs.config import load_config

from tests.support import write

HOSTILE_NAMES = (
    '<img src=x onerror="alert(1)">&amp;',
    "</title></script></svg><b>x",
    "**a** _b_ [c](d) `e` | :smile: --",
    "{{ 7*7 }} {% x %} {# y #} {0}",
    '#panic("x") $z$ @r \\ // =1+1',
)


def project(folder, devices, options=None, pages=None, **config):
    """`devices` maps a path in the devices folder to a declaration."""
    settings = {
        "site_name": "Test portal",
        "theme": {"name": "material", "font": False},
        "plugins": ["search", {"rfexposure": options or {}}],
    }
    (folder / "devices").mkdir(parents=True, exist_ok=True)
    write(folder / "devices", devices)
    write(folder / "docs", {"index.md": "# Home\n", **(pages or {})})
    return write(folder, {"mkdocs.yml": yaml.safe_dump(settings | config)})


def build(folder, *, serving=False, config_file="mkdocs.yml", **overrides):
    """A strict build in this process. Gives the site's folder."""
    config = load_config(str(folder / config_file), **{"strict": not serving, **overrides})
    config.plugins.on_startup(command="serve" if serving else "build", dirty=False)
    try:
        mkdocs_build(config)
    finally:
        config.plugins.on_shutdown()
    return folder / config.site_dir


def run(folder, module, *arguments, check=True):
    done = subprocess.run(
        [sys.executable, "-m", module, *map(str, arguments)],
        cwd=folder,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done


def text_of(path):
    if path.suffix == ".pdf":
        return " ".join(
            " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split()
        )
    markup = re.sub(r"(?s)<(script|style)\b.*?</\1>", "", path.read_text("utf-8"))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }


def files_holding(site, word):
    """Looks in names, in bytes, inside workbooks and in the text of PDFs."""
    found = []
    for name, data in contents(site).items():
        if name.endswith(".xlsx"):
            with zipfile.ZipFile(site / name) as book:
                data = b"".join(map(book.read, book.namelist()))
        elif name.endswith(".pdf"):
            data = text_of(site / name).encode()
        if word.lower().encode() in (name.encode() + data).lower():
            found.append(name)
    return found


def broken_links(site, *, need_files=False):
    """Without directory URLs, a link has to name a file."""
    broken = []
    for page in site.rglob("*.html"):
        for target in re.findall(r'(?<![-\w])(?:href|src)="([^"]*)"', page.read_text("utf-8")):
            parts = urlsplit(html.unescape(target))
            if parts.scheme or not parts.path or parts.path.startswith("/"):
                continue
            path = page.parent / unquote(parts.path)
            if not (path.is_file() or (not need_files and (path / "index.html").is_file())):
                broken.append((page.relative_to(site).as_posix(), target))
    return broken


class Repository:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir(exist_ok=True)
        self.git("init", "--initial-branch=main")

    def git(self, *arguments, date="2025-01-01"):
        who = {
            "NAME": "Secret Author",
            "EMAIL": "secret@author.example",
            "DATE": f"{date}T12:00:00Z",
        }
        environment = {
            f"GIT_{role}_{k}": v for role in ("AUTHOR", "COMMITTER") for k, v in who.items()
        }
        environment |= {"GIT_CONFIG_GLOBAL": os.devnull}
        done = subprocess.run(
            ["git", *map(str, arguments)],
            cwd=self.folder,
            env=os.environ | environment,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def commit(self, date, files=None):
        write(self.folder, files or {})
        self.git("add", "--all")
        self.git("commit", "--message=Secret message", date=date)
