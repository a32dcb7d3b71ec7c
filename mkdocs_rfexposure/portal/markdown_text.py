"""Keeps users' text literal where it has to pass through Markdown and other plugins."""

import re

# Markdown's own escapes where it has them. Extensions' signs have none, so they become entities.
_BACKSLASHED = r"[\\`*_{}\[\]()#+!]|-(?=-)|(?<=-)-|\.(?=\.)|(?<=\.)\."
_ACTIVE_IN_MARKDOWN = re.compile(rf"""({_BACKSLASHED})|[&<>"'$%:=@^|~/]""")
_ACTIVE_IN_HTML = re.compile(r"[\\`*_{}\[\]$^~|=+:]")


def _entity(match: re.Match[str]) -> str:
    return f"&#{ord(match[0])};"


def literal(text: str) -> str:
    return _ACTIVE_IN_MARKDOWN.sub(
        lambda match: f"\\{match[0]}" if match[1] else _entity(match), text
    )


def inert_html(html: str) -> str:
    """Escaped HTML on one line, with nothing left for Markdown or a template engine to act on."""
    in_text = re.sub(r">[^<]+", lambda text: _ACTIVE_IN_HTML.sub(_entity, text[0]), html)
    return re.sub(r"\s*\n\s*", " ", in_text).replace("{", "&#123;").strip()
