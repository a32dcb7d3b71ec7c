"""Keeps users' text literal where it has to pass through Markdown and other plugins."""

import re

# Signs become entities, because extensions give some backslash escapes a meaning of their own.
_ACTIVE = r"""[\\`*_{}\[\]#+!&<>"'$%:=@^|~/]|([-.])(?=\1)|\((?=(?i:c|r|tm)\))"""
_IN_TEXT = re.compile(_ACTIVE)
_IN_HTML = re.compile(rf"&#?\w+;|{_ACTIVE}")


def _entity(match: re.Match[str]) -> str:
    return f"&#{ord(match[0])};" if len(match[0]) == 1 else match[0]


def literal(text: str) -> str:
    return _IN_TEXT.sub(_entity, text)


def inert_html(html: str) -> str:
    """Escaped HTML on one line, with nothing left for Markdown or a template engine to act on."""
    in_text = re.sub(r"(?<=>)[^<]+", lambda text: _IN_HTML.sub(_entity, text[0]), html)
    return re.sub(r"\s*\n\s*", " ", in_text).replace("{", "&#123;").strip()
