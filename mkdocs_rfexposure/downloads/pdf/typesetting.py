"""Runs typst. Text reaches it as JSON data, never as markup."""

import json
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from ...declarations.problems import printable, shown_path
from ...exhibit.words import VERDICT_LABELS
from ...project import Project
from ...writing import writing

_PROBE = b"#sys.inputs.text"
_LOGO_PROBE = b"#image(sys.inputs.logo, height: 1cm)"
_OLDEST_TYPST = (0, 15, 2)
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


class NoTypst(PdfError):
    """Commands that can do without a PDF carry on after this one."""


def typst_module() -> Any:
    try:
        import typst
    except ImportError:
        raise NoTypst(
            "A PDF needs typst. Install this package with its pdf extra, "
            "mkdocs-rfexposure[pdf], or run: pip install typst"
        ) from None
    # It may have been installed apart from the extra, which asks for this version.
    version = vars(typst).get("__version__", "0")
    if tuple(map(int, re.findall(r"\d+", version))) < _OLDEST_TYPST:
        raise NoTypst(
            f"A PDF needs typst {'.'.join(map(str, _OLDEST_TYPST))} or later, and this is "
            f"{version}. Run: pip install --upgrade typst"
        )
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


def missing_characters_advice(missing: str) -> str:
    named = ", ".join(f"{printable(c)} (U+{ord(c):04X})" for c in missing)
    return f"the PDF's fonts lack {named}. Add a folder with a font that has them to pdf_fonts."


def _logo_name(logo: Path | None) -> str | None:
    """Without a suffix typst goes by the content, as a browser does with a JPEG named .png."""
    suffix = logo.suffix.lower() if logo else ""
    return None if suffix not in _LOGO_SUFFIXES else "logo.svg" if suffix == ".svg" else "logo"


@contextmanager
def _root_with(logo: Path | None) -> Iterator[str | None]:
    """typst takes only text from memory, so a logo gets a folder that holds nothing else."""
    if not (logo and (name := _logo_name(logo))):
        yield None
        return
    try:
        picture = logo.read_bytes()
    except OSError as error:
        raise _bad_logo(logo, error.strerror) from None
    with writing("the temporary folder"), tempfile.TemporaryDirectory(prefix="rfexposure-") as root:
        Path(root, name).write_bytes(picture)
        yield root


def _bad_logo(logo: Path, reason: object) -> PdfError:
    return PdfError(
        printable(
            f"theme.logo: {shown_path(logo)} cannot be put in a PDF ({reason}). "
            "Save it again as a PNG, JPEG or SVG file."
        )
    )


def _check_logo(logo: Path, folders: tuple[Path, ...]) -> None:
    typst, inputs = typst_module(), {"logo": _logo_name(logo)}
    with _root_with(logo) as root:
        try:
            typst.compile(_LOGO_PROBE, root=root, font_paths=_fonts(folders), sys_inputs=inputs)
        except RuntimeError as error:
            raise _bad_logo(logo, error) from None


def check_pdf_support(project: Project) -> None:
    typst_module()
    _fonts.cache_clear()
    _can_print.cache_clear()
    for folder in project.pdf_fonts:
        if not folder.is_dir():
            raise PdfError(
                f"pdf_fonts: {folder.name} is not a folder. Give the folder that holds the fonts."
            )
    if (logo := project.brand.logo) and _logo_name(logo):
        _check_logo(logo, project.pdf_fonts)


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
    shared = {
        "verdict_labels": VERDICT_LABELS,
        "company": brand.company or brand.site_name,
        "colour": _COLOURS.get(brand.colour.replace(" ", "-"), _DEFAULT_COLOUR),
        "logo": _logo_name(brand.logo),
    }
    data = json.dumps({**content, **shared}, ensure_ascii=False, default=as_data)
    typst, source, is_large = typst_module(), template.read_bytes(), len(data) > _LARGE_CHARACTERS
    with _root_with(brand.logo) as root:
        try:
            pdf = typst.compile(
                {"main.typ": source},
                root=root,
                font_paths=_fonts(font_folders),
                sys_inputs={template.stem: data},
                # Tags for screen readers add a third to the time, and more to the memory.
                pdf_tags=not is_large,
            )
        except RuntimeError as error:  # `TypstError` is one, and so is a template not in UTF-8.
            raise PdfError(f"typst cannot make the PDF from {template.name}: {error}") from None
    if is_large:
        _forget_layouts(font_folders)
    return pdf, _missing(set(data), font_folders)
