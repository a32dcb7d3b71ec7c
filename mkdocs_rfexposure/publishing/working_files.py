"""Tells the copies and backups that gather in a devices folder from a site's own files."""

import re
from pathlib import Path

from ..declarations.loading import read_from_disk

_LEFTOVER = re.compile(r"~$|^#.*#$|^~\$|\.(bak|backup|old|orig|rej|save|sw[op]|te?mp)[.\d]*$", re.I)
_NAMED_AS_TOML = re.compile(r"\.toml(?![a-z])", re.I)
_PAGE_OR_PICTURE = re.compile(r"\.(md|markdown|mdown|mkdn?|html?|png|jpe?g|gif|svg|webp)$", re.I)
# A copy may be unfinished or hold conflict marks, so it is recognised without being parsed.
_DECLARATION_LINE = re.compile(
    rb"^[ \t]*(\[+[ \t]*(radios|antennas)[.\]]|"
    rb""""?(draft|extends|radios)"?[ \t]*=[ \t]*["'\[{t])""",
    re.M,
)
_RECORD_KEYS = (b'"format":', b'"reference":', b'"identity":', b'"digest":')
_FIRST_KEY = re.compile(rb"""(?:[ \t]*(?:#[^\n]*)?\r?\n)*+[ \t]*"?\w+"?[ \t]*=[ \t]*["'\[{\dt]""")


def is_working_file(path: Path) -> bool:
    """Finds a backup by its name, and a copy of a declaration or a record under any name."""
    is_shown = _PAGE_OR_PICTURE.search(path.name)
    if _LEFTOVER.search(path.name) or (_NAMED_AS_TOML.search(path.name) and not is_shown):
        return True
    try:
        data = read_from_disk(path)
    except OSError:
        return False
    # Without its mark and its zeros, UTF-16 has the same keys as UTF-8.
    data = data.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    if data.startswith(b"{") and all(key in data for key in _RECORD_KEYS):
        return True
    # A page may quote a declaration, but does not open with one.
    return bool((not is_shown or _FIRST_KEY.match(data)) and _DECLARATION_LINE.search(data))
