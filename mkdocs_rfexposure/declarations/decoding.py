"""From a file's bytes to TOML tables, as editors on any system save them."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from . import limits
from .positions import STRING_OR_COMMENT
from .problems import BadValue, DeclarationError, Document, Problem

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WRITE_A_DEVICE = "Write a name, a separation and one radio with one mode."
_SAVE_AS_UTF8 = "the file's text encoding is not recognised. Save it as UTF-8."
# Western text has lone accents and signs. Runs of letters mean another code page, or mixed ones.
_NOT_WESTERN = re.compile(
    rb"[\xc0-\xff]{4}|[\x80-\xff]{6}|[\xc2\xc3][\xa1-\xbf]|\xe2[\x80-\x89][\x80-\xbf]"
    rb"|(?:[\x82\x83][\x40-\xfc]){2}"  # Kana in Shift JIS
)
_STRING_OR_COMMENT = re.compile(STRING_OR_COMMENT)
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]*+[ \t]*+){{{limits.NESTING}}}")
_LONG_NUMBER = re.compile(r"(?<!\w)\d\w{400}")
_BARE_QUANTITY = re.compile(r"=\s*([-+]?\d[\d.,]*\s*[A-Za-zµμ%±–~/][^,}\]#]*)")
_BARE_WORDS = re.compile(r'=\s*(?!true|false)([^\W\d][^,}\]#"=]*)(?:[,}\]]|$)')


def decode(data: bytes) -> str:
    """Reads UTF-8, UTF-16, UTF-32 and Windows-1252, and ends every line with a line feed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:64]:
        encoding = "utf-16-le" if data[1:64:2].count(0) > data[:64:2].count(0) else "utf-16-be"
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding or _NOT_WESTERN.search(data):
                raise
            text = data.decode("cp1252")
    except UnicodeDecodeError:
        raise BadValue(_SAVE_AS_UTF8) from None
    # Ctrl-Z is the end-of-file mark that some Windows tools append.
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def parse_toml(
    path: Path, data: bytes, if_empty: str = _WRITE_A_DEVICE
) -> tuple[Document, dict[str, Any]]:
    try:
        if len(data) > limits.FILE_BYTES:
            message = f"the file is over {limits.FILE_BYTES:,} bytes. Split the device."
            raise DeclarationError([Problem(path, 1, "", message, is_over_limit=True)])
        text = decode(data)
        if excess := _excess(text):
            raise DeclarationError([Problem(path, excess[0], "", excess[1], is_over_limit=True)])
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise DeclarationError([_syntax_problem(path, text, str(error))]) from None
    except BadValue as error:
        raise DeclarationError([Problem(path, 1, "", str(error))]) from None
    if not tables:
        raise DeclarationError([Problem(path, 1, "", f"the file is empty. {if_empty}")])
    return Document(path, text), tables


def _its_line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _excess(text: str) -> tuple[int, str] | None:
    """The line of anything that would exhaust the parser, and what to do about it."""
    spans_lines = '"""' in text or "'''" in text
    bare = _STRING_OR_COMMENT.sub(_its_line_ends if spans_lines else "", text)
    message = f"tables and lists nest more than {limits.NESTING} deep. Flatten them."
    depth, found = 0, None
    for bracket in re.finditer(r"[][{}]", bare):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > limits.NESTING:
            found = bracket
            break
    if not (found := found or _LONG_KEY.search(bare)):
        found, message = _LONG_NUMBER.search(bare), "a number has too many digits. Shorten it."
    return (bare.count("\n", 0, found.start()) + 1, message) if found else None


def _syntax_problem(path: Path, text: str, error: str) -> Problem:
    lines = text.rstrip("\n").split("\n")
    position = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)$", error)
    number = min(int(position[1]), len(lines)) if position and position[1] else len(lines)
    line = lines[number - 1][:1000]
    reason = error[: position.start() if position else None][:200]
    key = re.match(r"\s*([\w.-]+)\s*=", line)
    message = f"this is not valid TOML ({reason[0].lower()}{reason[1:]}). {_hint(line, reason)}"
    return Problem(path, number, key[1] if key else "", message)


def _hint(line: str, reason: str) -> str:
    bare = _STRING_OR_COMMENT.sub('""', line)
    if re.search("[“”„‘’«»]", line):
        return 'Replace the curly quotes with straight ones (").'
    if re.search(r"[^\S \t]|[\u200b\ufeff]", bare):
        return "The line holds a no-break or invisible space. Replace it with an ordinary one."
    if quantity := _BARE_QUANTITY.search(bare):
        return f'Put the value in quotes: "{quantity[1].strip()}".'
    if "overwrite" in reason or "twice" in reason or "Duplicate" in reason:
        return "A key or table is given twice. Keep one."
    if line.startswith("```"):
        return "Remove the lines with ```, which belong to Markdown."
    if re.search(r"=\s*(?:True|False|TRUE|FALSE)\b", bare):
        return "Write true or false in lower case."
    if word := _BARE_WORDS.search(bare):
        return f'Put the value in quotes: "{word[1].strip()}".'
    if line.rstrip().endswith(("{", ",")) and bare.count("{") > bare.count("}"):
        return "Keep everything between { and } on one line."
    if "\\" in line:
        return "Write paths with forward slashes."
    return 'Write key = "value", close every quote and bracket, and put commas between items.'
