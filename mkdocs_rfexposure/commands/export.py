"""`rfexposure export`: the portal as Markdown that any generator builds without the plugin."""

import hashlib
import json
import logging
import re
import shutil
import uuid
from contextlib import suppress
from dataclasses import replace
from html import escape
from pathlib import Path
from urllib.parse import unquote

import yaml

from ..declarations.loading import absolute, lies_inside
from ..declarations.problems import DeclarationError, Problem
from ..pages.directive import MARK
from ..pages.markdown_text import inert_html
from ..pages.page_list import FOLDER, OVERVIEW, Page
from ..pages.rendering import HEADING
from ..project import Project
from ..publishing.build import Build
from ..publishing.chunks import file_content
from ..writing import WriteError, make_folder, write_file, writing

MANIFEST = ".rfexposure-export.json"
Manifest = dict[str, list[str]]
"""For each file that an export wrote, the digests that its content may have."""

# A generator turns an attachment in Markdown into a page, so its link leads to a copy as text.
_MARKDOWN_FILE = r'files/([^"/]+\.(?:md|markdown|mdown|mkdn|mkd))'
_MARKDOWN_LINK = re.compile(rf'href="{_MARKDOWN_FILE}"(?: download(?!=))?')
_TEXT_COPY = r"markdown/\1.txt"


def _digest(path: Path) -> str:
    """Blind to line endings, which git changes under `core.autocrlf`."""
    digest = hashlib.sha256()
    with path.open("rb") as file:
        for line in file:
            digest.update(line.replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _exact_digest(path: Path) -> str:
    """What the manifests of earlier releases hold."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _link_to_copy(link: re.Match[str]) -> str:
    return f'href="{link.expand(_TEXT_COPY)}" download="{escape(unquote(link[1]))}"'


def _markdown(page: Page, opening: str | None) -> bytes:
    html, *rest = HEADING.split(_MARKDOWN_LINK.sub(_link_to_copy, page.body()))
    parts = [
        opening or f"---\n{yaml.safe_dump(page.meta)}---\n\n{page.markdown}",
        inert_html(page.lead),
        inert_html(html),
    ]
    for level, anchor, title, html in zip(*[iter(rest)] * 4, strict=True):
        parts += [f'{"#" * int(level)} <span id="{anchor}"></span>{title}', inert_html(html)]
    return ("\n\n".join(filter(None, parts)) + "\n").encode()


def _stage(build: Build, target: Path, staging: Path) -> set[str]:
    """Writes the whole export aside. Gives the names of the files that hold no result."""
    own = {} if lies_inside(target, build.project.docs_dir) else dict(build.privacy.public_files())
    embedding = set()
    for name, path in own.items():
        if path.suffix != ".md":
            write_file(staging / name, file_content(path))
            continue
        markdown = path.read_text("utf-8-sig", "replace")
        if MARK in markdown:
            embedding.add(name)
        # Generators disagree on what a link in HTML is relative to, so these have none.
        write_file(staging / name, [build.directives.expand(markdown, path, root="").encode()])
    for page in build.pages():
        opening = (staging / OVERVIEW).read_text("utf-8") if page.path == OVERVIEW in own else None
        write_file(staging / page.path, [_markdown(page, opening)])
    for name, content in build.files().items():
        write_file(staging / name, content())
        if (copy := re.sub(rf"{_MARKDOWN_FILE}$", _TEXT_COPY, name)) != name:
            write_file(staging / copy, content())
    return {name for name in own.keys() - embedding if not name.startswith(f"{FOLDER}/")}


def _read_manifest(target: Path) -> Manifest:
    """Anything doubtful is left out, and so counts as the user's."""
    try:
        listed = json.loads((target / MANIFEST).read_bytes())["files"].items()
        return {
            name: list(digests) for name, digests in listed if lies_inside(target / name, target)
        }
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def _write_manifest(target: Path, manifest: Manifest) -> None:
    text = json.dumps({"files": manifest}, indent=0, sort_keys=True)
    write_file(target / MANIFEST, [text.encode()])


def _install(staging: Path, target: Path, hand_written: set[str], log: logging.Logger) -> int:
    old = _read_manifest(target)
    staged = (path for path in sorted(staging.rglob("*")) if path.is_file())
    new = {path.relative_to(staging).as_posix(): [_digest(path)] for path in staged}

    def is_ours(name: str) -> bool:
        path = target / name
        if not path.is_file() or path.is_symlink():
            return False
        return any(digest(path) in old.get(name, ()) for digest in (_digest, _exact_digest))

    def is_same(name: str) -> bool:
        return (target / name).is_file() and [_digest(target / name)] == new[name]

    users = [
        n
        for n in new
        if ((target / n).exists() and not is_ours(n)) or not lies_inside(target / n, target)
    ]
    if blocked := [name for name in users if name not in hand_written and not is_same(name)]:
        message = (
            "this is not as an export left it, and would be overwritten. Move it, or export "
            "elsewhere."
        )
        raise DeclarationError(Problem(target / name, 0, "", message) for name in blocked)
    for name in users:
        if name in hand_written:
            if not is_same(name):
                log.warning("kept your own %s", name)
            del new[name]
    stale = []
    for name in old:
        if name in new:
            continue
        if is_ours(name):
            stale.append(name)
        elif name not in users and (target / name).exists():
            log.warning("%s is no longer exported, but has been edited. Remove it yourself.", name)
    # Both versions are listed first, so that an export that is killed can be run again.
    _write_manifest(target, {name: [*old.get(name, ()), *new.get(name, ())] for name in old | new})
    for name in stale:
        with writing(target / name):
            (target / name).unlink()
        with suppress(OSError):
            for folder in Path(name).parents[:-1]:
                (target / folder).rmdir()
    for name in new:
        make_folder((target / name).parent)
        with writing(target / name):
            (staging / name).replace(target / name)
    _write_manifest(target, new)
    return len(new)


def export(project: Project, target: Path, log: logging.Logger) -> int:
    """Gives the number of files written."""
    target = absolute(target)
    if lies_inside(project.devices_dir, target / FOLDER):
        message = "the export would land among the declarations. Give another folder."
        raise DeclarationError([Problem(target, 0, "", message)])
    # Every page is an `index.md`, so links to `index.html` hold with or without directory URLs.
    build = Build(replace(project, directory_urls=False), log)
    # Not `mkdtemp`: on Windows, files that leave its folder stay readable to their owner only.
    staging = target / f".rfexposure-{uuid.uuid4().hex[:8]}"
    try:
        make_folder(staging)
        return _install(staging, target, _stage(build, target, staging), log)
    except WriteError as error:
        # The staging folder is about to go, so the message names the file that was meant.
        meant = str(error.target).replace(str(staging), str(target))
        raise WriteError(meant, error.reason) from None
    finally:
        build.close()
        shutil.rmtree(staging, ignore_errors=True)
