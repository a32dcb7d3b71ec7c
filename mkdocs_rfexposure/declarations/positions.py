"""The line of each key in a valid TOML text, which `tomllib` does not report."""

import re
import tomllib
from collections import Counter

KeyPath = tuple[str | int, ...]

STRING_OR_COMMENT = (
    r'"""(?:\\[\s\S]|[^\\])*?(?:"{3,5}|\\?\Z)'
    r"|'''[\s\S]*?(?:'{3,5}|\Z)"
    r'|"(?:\\.|[^"\\\n])*"?'
    r"|'[^'\n]*'?"
    r"|#[^\n]*"
)
_TOKEN = re.compile(STRING_OR_COMMENT + r"""|[\[\]{}=,.\n]|[^\s\[\]{}=,."'#]+""")


class _Scanner:
    def __init__(self, text: str) -> None:
        self.lines: dict[KeyPath, int] = {}
        self._tokens: list[tuple[str, int]] = []
        line = 1
        for token in _TOKEN.findall(text + "\n"):
            if not token.startswith("#"):
                self._tokens.append((token, line))
            line += token.count("\n")
        self._tokens.reverse()

    def document(self) -> None:
        table: KeyPath = ()
        entries: Counter[KeyPath] = Counter()
        while self._skip("\n"):
            if self._peek() != "[":
                self._pair(table)
                continue
            line = self._tokens.pop()[1]
            is_array = self._peek() == "["
            self._skip("[")
            *parents, last = self._keys("]")
            self._skip("]")
            table = ()
            for key in parents:
                table = self._mark((*table, key), line)
                if table in entries:
                    table = (*table, entries[table] - 1)
            table = self._mark((*table, last), line)
            if is_array:
                entries[table] += 1
                table = self._mark((*table, entries[table] - 1), line)

    def _pair(self, path: KeyPath) -> None:
        line = self._tokens[-1][1]
        for key in self._keys("="):
            path = self._mark((*path, key), line)
        self._value(path)

    def _value(self, path: KeyPath) -> None:
        opener = self._tokens.pop()[0]
        if opener not in ("[", "{"):
            while self._peek() not in ("\n", ",", "]", "}"):
                self._tokens.pop()
            return
        index = 0
        while self._skip("\n", ",") and self._peek() not in ("]", "}"):
            if opener == "{":
                self._pair(path)
            else:
                self._value(self._mark((*path, index), self._tokens[-1][1]))
                index += 1
        self._tokens.pop()

    def _keys(self, closer: str) -> list[str]:
        keys = []
        while (token := self._tokens.pop()[0]) != closer:
            if token != ".":
                keys.append(
                    next(iter(tomllib.loads(f"{token} = 0"))) if token[0] in "\"'" else token
                )
        return keys

    def _mark(self, path: KeyPath, line: int) -> KeyPath:
        self.lines.setdefault(path, line)
        return path

    def _peek(self) -> str:
        return self._tokens[-1][0]

    def _skip(self, *tokens: str) -> bool:
        while self._tokens and self._peek() in tokens:
            self._tokens.pop()
        return bool(self._tokens)


def key_lines(text: str) -> dict[KeyPath, int]:
    scanner = _Scanner(text)
    scanner.document()
    return scanner.lines
