"""Where the portal goes in a site that mkdocs-static-i18n builds once for each language."""

from dataclasses import dataclass
from typing import Any, Self


@dataclass(frozen=True)
class Languages:
    """The defaults describe a site in one language."""

    current: str = ""
    default: str = ""
    built: tuple[str, ...] = ()
    in_folders: bool = False

    @classmethod
    def of(cls, i18n: Any) -> Self:
        return cls(
            i18n.current_language,
            i18n.default_language,
            tuple(i18n.build_languages),
            in_folders=i18n.config.docs_structure == "folder",
        )

    def source(self, path: str) -> str:
        """Its name in `docs_dir`. An automatic nav drops what is in no language's folder."""
        return f"{self.current}/{path}" if self.in_folders else path

    def address(self, path: str, language: str = "") -> str:
        """Its place in the site, in the current language unless another is given."""
        language = language or self.current
        return path if language == self.default else f"{language}/{path}"
