"""Building blocks for the format: each shape reads a TOML value and knows its JSON Schema."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from .. import limits
from ..problems import BadValue, Place, Problem, TooLarge, quoted, suggestion

Schema = dict[str, Any]


class Given(NamedTuple):
    """A value that has been read, and where it stands."""

    value: Any
    place: Place


Entries = dict[str, Given]


def values_of(entries: Entries) -> dict[str, Any]:
    return {key: given.value for key, given in entries.items()}


@dataclass(frozen=True)
class Shape:
    read: Callable[[Any, Place, list[Problem]], Any]
    """Raises `BadValue` for a fault of its own, and appends those of the values inside it."""
    schema: Schema

    def described(self, description: str, *examples: object) -> "Shape":
        extra = {"examples": list(examples)} if examples else {}
        return Shape(self.read, {**self.schema, "description": description, **extra})

    def then(self, convert: Callable[[Any], Any]) -> "Shape":
        def read(value: Any, place: Place, problems: list[Problem]) -> Any:
            before = len(problems)
            result = self.read(value, place, problems)
            return convert(result) if len(problems) == before else None

        return Shape(read, self.schema)


def plain(read: Callable[[Any], Any], **schema: Any) -> Shape:
    return Shape(lambda value, _place, _problems: read(value), schema)


def _read_text(value: Any, most: int) -> str:
    if not isinstance(value, str):
        example = quoted(value) if isinstance(value, int | float) else '"..."'
        raise BadValue(f"this must be text. Put it in quotes, as in {example}.")
    if len(value) > most:
        raise TooLarge(f"the text is over {most:,} characters. Shorten it.")
    text = " ".join(value.split())
    if not text:
        raise BadValue("the text is empty. Fill it in, or remove the key.")
    if not text.isascii() or not text.isprintable():
        text = unicodedata.normalize("NFC", text)
        if any(unicodedata.category(c) == "Cc" or c in "\ufffe\uffff" for c in text):
            raise BadValue("the text holds a control character. Remove it.")
    return text


def read_name(value: Any) -> str:
    return _read_text(value, limits.NAME_CHARACTERS)


def _read_flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise BadValue(f"{quoted(value)} is not a switch. Write true or false, without quotes.")
    return value


NAME = plain(read_name, type="string")
TEXT = plain(lambda value: _read_text(value, limits.TEXT_CHARACTERS), type="string")
FLAG = plain(_read_flag, type="boolean")


def quantity(read: Callable[[str], Any], *words: str) -> Shape:
    """A number with a unit, or one of some words that stand for themselves."""

    def read_value(value: Any) -> Any:
        if isinstance(value, list | dict):
            raise BadValue("this takes one value. Write a number and its unit, in quotes.")
        text = value if isinstance(value, str) else str(value)
        word = text.strip().lower()
        return word if word in words else read(text)

    return plain(read_value, type="string")


def one_of(options: Iterable[str], what: str) -> Shape:
    known = list(options)
    return plain(lambda value: read_one_of(value, known, what), enum=known)


def read_one_of(value: Any, known: list[str], what: str) -> str:
    word = read_name(value).lower()
    if word not in known:
        raise BadValue(f"{quoted(value)} is not {what}. {suggestion(word, known)}")
    return word


def _attempt(shape: Shape, value: Any, place: Place, problems: list[Problem]) -> Given:
    try:
        return Given(shape.read(value, place, problems), place)
    except BadValue as error:
        report = place.too_large if isinstance(error, TooLarge) else place.problem
        problems.append(report(str(error)))
        return Given(None, place)


def list_of(
    item: Shape,
    most: int = limits.LIST_ITEMS,
    *,
    may_be_empty: bool = False,
    example: str = "[...]",
) -> Shape:
    def read(value: Any, place: Place, problems: list[Problem]) -> tuple[Any, ...]:
        if not isinstance(value, list):
            raise BadValue(f"this must be a list. Put it in square brackets: {example}.")
        if len(value) > most:
            raise TooLarge(f"the list has {len(value):,} items. At most {most:,} are read.")
        if not value and not may_be_empty:
            raise BadValue("the list is empty. Give at least one item, or remove the key.")
        return tuple(_attempt(item, v, place.at(i), problems).value for i, v in enumerate(value))

    return Shape(read, {"type": "array", "items": item.schema, "maxItems": most})


def either(kind: type, shape: Shape, otherwise: Shape) -> Shape:
    """`shape` for a value of one Python type, and `otherwise` for any other."""
    return Shape(
        lambda value, *rest: (shape if isinstance(value, kind) else otherwise).read(value, *rest),
        {"anyOf": [otherwise.schema, shape.schema]},
    )


def one_or_more(item: Shape) -> Shape:
    """Read as a tuple, or as None if any item is bad."""
    return either(list, list_of(item).then(tuple), item.then(lambda value: (value,)))


def _expect_table(value: Any) -> None:
    if not isinstance(value, dict):
        raise BadValue('this must be a table. Write { key = "value" }, or a [heading].')


def table(
    keys: Mapping[str, Shape],
    *,
    required: Iterable[str] = (),
    hints: Mapping[str, str] | None = None,
) -> Shape:
    """A table with fixed keys, read into `Entries`. `hints` explain misplaced keys."""

    def read(value: Any, place: Place, problems: list[Problem]) -> Entries:
        _expect_table(value)
        entries = {}
        for key, item in value.items():
            if key in keys:
                entries[key] = _attempt(keys[key], item, place.at(key), problems)
            elif len(problems) < limits.LIST_ITEMS:
                advice = (hints or {}).get(key) or suggestion(key, keys)
                problems.append(place.at(key).problem(f"unknown key {quoted(key)}. {advice}"))
        for key in required:
            if key not in value:
                problems.append(place.problem(f'"{key}" is missing. Add {key} = "...".'))
        return entries

    properties = {key: shape.schema for key, shape in keys.items()}
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    return Shape(read, {**schema, "required": list(required)} if required else schema)


def named(item: Shape, most: int, read_key: Callable[[str], Any] = read_name) -> Shape:
    """A table whose keys are the user's own."""

    def read(value: Any, place: Place, problems: list[Problem]) -> dict[Any, Given]:
        _expect_table(value)
        if len(value) > most:
            raise TooLarge(f"the table has {len(value):,} entries. At most {most:,} are read.")
        entries = {}
        for key, entry in value.items():
            name = _attempt(plain(read_key), key, place.at(key), problems).value
            if name in entries:
                problems.append(place.at(key).problem(f"{quoted(key)} is given twice. Keep one."))
            given = _attempt(item, entry, place.at(key), problems)
            if name is not None:
                entries[name] = given
        return entries

    return Shape(read, {"type": "object", "additionalProperties": item.schema})
