"""A portal's settings, from its `mkdocs.yml`. The plugin and the commands both use this."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml
from mergedeep import merge
from pathspec import GitIgnoreSpec
from yaml_env_tag import construct_env_tag

from .declarations.loading import absolute
from .declarations.problems import DeclarationError, Problem
from .exhibit.wording.phrasebook import Phrasebook, phrasebook_of

CONFIG_NAMES = ("mkdocs.yml", "mkdocs.yaml", "properdocs.yml", "properdocs.yaml")
DEFAULTS: dict[str, Any] = {
    "devices_dir": "devices",
    "pdf": False,
    "pdf_fonts": [],
    "allow_failing": False,
    "history": True,
    "publish_findings": True,
    "languages": {},
    "languages_dir": "",
    "cache_dir": ".cache/rfexposure",
}


@dataclass(frozen=True)
class Brand:
    company: str = ""
    site_name: str = ""
    logo: Path | None = None
    colour: str = ""
    """The name of the theme's primary colour."""


@dataclass(frozen=True)
class Project:
    root: Path
    docs_dir: Path
    devices_dir: Path
    pdf: bool
    pdf_fonts: tuple[Path, ...]
    allow_failing: bool
    history: bool
    publish_findings: bool
    cache_dir: Path | None
    directory_urls: bool
    templates_dir: Path | None
    brand: Brand
    phrasebook: Phrasebook
    excluded_docs: tuple[GitIgnoreSpec, ...] = field(default=(), repr=False)
    theme_files: tuple[Path, ...] = field(default=(), repr=False)
    """The logo, icon, style sheets and scripts that every page links to."""

    def own_files(self) -> Iterator[tuple[str, Path]]:
        """The site's hand-written files that MkDocs would publish, with their names in it."""
        for path in sorted(self.docs_dir.rglob("*")):
            name = path.relative_to(self.docs_dir).as_posix()
            hidden = "/." in f"/{name}" or name.startswith("templates/")
            if (
                path.is_file()
                and not hidden
                and not any(s.match_file(name) for s in self.excluded_docs)
            ):
                yield name, path


def project_from(
    root: Path, site: Mapping[str, Any], theme: Mapping[str, Any], options: Mapping[str, Any]
) -> Project:
    options = DEFAULTS | {key: value for key, value in options.items() if value is not None}
    docs_dir = absolute(root / (site.get("docs_dir") or "docs"))
    custom_dir = root / theme["custom_dir"] if theme.get("custom_dir") else None
    logos = (folder / str(theme.get("logo")) for folder in (docs_dir, custom_dir) if folder)
    palette = theme.get("palette") or {}
    palettes = palette if isinstance(palette, list) else [palette]
    return Project(
        root=root,
        docs_dir=docs_dir,
        devices_dir=absolute(root / options["devices_dir"]),
        pdf=options["pdf"],
        pdf_fonts=tuple(absolute(root / folder) for folder in options["pdf_fonts"]),
        allow_failing=options["allow_failing"],
        history=options["history"],
        publish_findings=options["publish_findings"],
        cache_dir=absolute(root / options["cache_dir"]) if options["cache_dir"] else None,
        directory_urls=site.get("use_directory_urls", True),
        templates_dir=custom_dir / "rfexposure" if custom_dir else None,
        phrasebook=phrasebook_of(
            absolute(root / options["languages_dir"]) if options["languages_dir"] else None,
            options["languages"],
            absolute(site.get("config_file_path") or root / CONFIG_NAMES[0]),
        ),
        excluded_docs=tuple(
            GitIgnoreSpec.from_lines(patterns.splitlines())
            if isinstance(patterns, str)
            else patterns
            for key in ("exclude_docs", "draft_docs")
            if (patterns := site.get(key))
        ),
        theme_files=tuple(docs_dir / name for name in _theme_names(site, theme)),
        brand=Brand(
            company=str(site.get("site_author") or ""),
            site_name=str(site.get("site_name") or ""),
            logo=next((logo for logo in logos if logo.is_file()), None),
            colour=next(
                (str(p["primary"]) for p in palettes if isinstance(p, dict) and "primary" in p), ""
            ),
        ),
    )


def _theme_names(site: Mapping[str, Any], theme: Mapping[str, Any]) -> Iterator[str]:
    lists = (site.get(key) for key in ("extra_css", "extra_javascript"))
    extras = [entry for entries in lists if isinstance(entries, list) for entry in entries]
    for entry in filter(None, (theme.get("logo"), theme.get("favicon"), *extras)):
        yield str(entry.get("path") if isinstance(entry, Mapping) else entry)


def nearest_config(start: Path) -> Path | None:
    folders = (start, *start.parents)
    return next((f / name for f in folders for name in CONFIG_NAMES if (f / name).is_file()), None)


class _ConfigLoader(yaml.SafeLoader):
    """Other plugins' tags mean nothing here, and are never run."""


_ConfigLoader.add_constructor("!ENV", construct_env_tag)
_ConfigLoader.add_multi_constructor("", lambda *_: None)


def _read_config(path: Path, seen: tuple[Path, ...] = ()) -> dict[str, Any]:
    try:
        config = yaml.load(path.read_bytes(), _ConfigLoader)
    except (OSError, yaml.YAMLError) as error:
        reason = " ".join(str(error).split())
        raise DeclarationError(
            [Problem(path, 0, "", f"the file cannot be read: {reason}")]
        ) from None
    if not isinstance(config, dict) or path in seen:
        raise DeclarationError([Problem(path, 0, "", "this is not a usable MkDocs configuration.")])
    parent = config.pop("INHERIT", None)
    return (
        dict(merge(_read_config(absolute(path.parent / parent), (*seen, path)), config))
        if parent
        else config
    )


def read_project(config_file: Path) -> Project:
    """Without MkDocs, its theme or its other plugins."""
    config_file = absolute(config_file)
    site = _read_config(config_file)
    plugins, theme = site.get("plugins") or [], site.get("theme")
    entries = (
        [plugins] if isinstance(plugins, dict) else [p for p in plugins if isinstance(p, dict)]
    )
    found = next((entry["rfexposure"] for entry in entries if "rfexposure" in entry), None)
    options = found if isinstance(found, dict) else {}
    # MkDocs reports what else is wrong. Only a value that could not be used matters here.
    expected: list[tuple[object, str, type]] = [
        *((options.get(key), key, type(default)) for key, default in DEFAULTS.items()),
        *((site.get(key), key, str) for key in ("docs_dir", "exclude_docs", "draft_docs")),
    ]
    for value, key, kind in expected:
        if value is not None and not isinstance(value, kind):
            message = f"this must be of the type {kind.__name__}. Correct it, or remove it."
            raise DeclarationError([Problem(config_file, 0, key, message)])
    site["config_file_path"] = config_file
    return project_from(config_file.parent, site, theme if isinstance(theme, dict) else {}, options)


def project_or_defaults(config_file: Path | None, folder: Path) -> Project:
    """Without a configuration, a command works in that folder with every option at its default."""
    return read_project(config_file) if config_file else project_from(folder, {}, {}, {})
