"""Runs typst. Text reaches it as JSON data, never as markup."""

import json
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ...exhibit.words import VERDICT_LABELS
from ...project import Project

_PROBE = b"#sys.inputs.text"
_LOGO_SUFFIXES = (".png", ".jpg", ".jpeg", ".svg", ".gif", ".webp")
# Material's primary colours, in shades dark enough for text on paper.
_COLOURS = {
    **{"red": "#c62828", "pink": "#ad1457", "purple": "#7b1fa2", "deep-purple": "#5e35b1"},
    **{"indigo": "#3949ab", "blue": "#1565c0", "light-blue": "#0277bd", "cyan": "#00838f"},
    **{"teal": "#00796b", "green": "#2e7d32", "light-green": "#558b2f", "lime": "#827717"},
    **{"yellow": "#8d6e00", "amber": "#a65f00", "orange": "#bf5700", "deep-orange": "#d84315"},
    **{"brown": "#5d4037", "grey": "#616161", "blue-grey": "#455a64", "black": "#212121"},
}
_DEFAULT_COLOUR = "#1f3a5f"
_LARGE_CHARACTERS = 100_000
_RUNS_THAT_TYPST_REMEMBERS = 10


class PdfError(Exception):
    pass


def typst_module() -> Any:
    try:
        import typst
    except ImportError:
        raise PdfError(
            "pdf: true needs typst. Install this package with its pdf extra, "
            "mkdocs-rfexposure[pdf], or run: pip install typst"
        ) from None
    return typst


@cache
def _fonts(folders: tuple[Path, ...]) -> Any:
    # System fonts differ between machines, and the same input must give the same bytes.
    return typst_module().Fonts(include_system_fonts=False, font_paths=list(map(str, folders)))


@cache
def _can_print(text: str, folders: tuple[Path, ...]) -> bool:
    """PDF/A forbids missing glyphs, so typst checks for them when it is asked for that."""
    typst = typst_module()
    try:
        typst.compile(
            _PROBE, font_paths=_fonts(folders), sys_inputs={"text": text}, pdf_standards="a-2b"
        )
    except typst.TypstError:
        return False
    return True


def _missing(characters: Iterable[str], folders: tuple[Path, ...]) -> str:
    # A lone space or mark prints nothing, so each character is tried beside a letter.
    return "".join(
        c for c in sorted(characters) if not c.isascii() and not _can_print(f"a{c}", folders)
    )


def check_pdf_support(project: Project) -> None:
    typst_module()
    _fonts.cache_clear()
    _can_print.cache_clear()
    for folder in project.pdf_fonts:
        if not folder.is_dir():
            raise PdfError(
                f"pdf_fonts: {folder.name} is not a folder. Give the folder that holds the fonts."
            )


def _forget_layouts(folders: tuple[Path, ...]) -> None:
    """typst keeps the layouts of its last runs, and only further runs make it drop them."""
    for _ in range(_RUNS_THAT_TYPST_REMEMBERS + 1):
        typst_module().compile(b"", font_paths=_fonts(folders))


def typeset(
    template: Path,
    content: Mapping[str, Any],
    project: Project,
    as_data: Callable[[Any], Any] = vars,
) -> tuple[bytes, str]:
    """The PDF, and the characters in it that no font has.

    The template finds the content and the brand in `sys.inputs`, under its own file's stem.
    """
    brand, font_folders = project.brand, project.pdf_fonts
    files = {"main.typ": template.read_bytes()}
    logo_name = None
    if brand.logo and brand.logo.suffix.lower() in _LOGO_SUFFIXES:
        logo_name = f"logo{brand.logo.suffix.lower()}"
        files[logo_name] = brand.logo.read_bytes()
    shared = {
        "verdict_labels": VERDICT_LABELS,
        "company": brand.company or brand.site_name,
        "colour": _COLOURS.get(brand.colour.replace(" ", "-"), _DEFAULT_COLOUR),
        "logo": logo_name,
    }
    data = json.dumps({**content, **shared}, ensure_ascii=False, default=as_data)
    typst = typst_module()
    try:
        # Tags for screen readers would add a third to the time, and more to the memory.
        pdf = typst.compile(
            files, font_paths=_fonts(font_folders), sys_inputs={template.stem: data}, pdf_tags=False
        )
    except typst.TypstError as error:
        raise PdfError(
            f"typst cannot make the PDF from {template.name} and the logo: {error}"
        ) from None
    if len(data) > _LARGE_CHARACTERS:
        _forget_layouts(font_folders)
    return pdf, _missing(set(data), font_folders)
