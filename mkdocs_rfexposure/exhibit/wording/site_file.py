"""Reads a site's own language file, which adds a language or corrects a built-in one."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ...declarations.decoding import parse_toml
from ...declarations.loading import read_from_disk, unreadable
from ...declarations.problems import BadValue, DeclarationError, Place, Problem, quoted
from ...declarations.values.readers import NAME, TEXT, Shape, table, values_of
from ...rules import RULE_SETS
from .language import ENGLISH, PLACEHOLDER, Wording, built_in, built_in_languages, decimal_mark

_CODE = re.compile(r"[a-z]{2,3}(-[A-Z]{2})?")
_IN_BRACES = re.compile(r"\{[^{}]*\}|[{}]")


def _sentence(english: str) -> Shape:
    needed = [match[0] for match in PLACEHOLDER.finditer(english)]

    def read(value: Any, place: Place, problems: list[Problem]) -> str:
        TEXT.read(value, place, problems)
        found = _IN_BRACES.findall(value)
        if unknown := [each for each in found if each not in needed]:
            advice = f"Use only {', '.join(needed)}" if needed else "Write it without braces"
            raise BadValue(
                f'{quoted(unknown[0])} is not a placeholder here. {advice}, as in "{english}"'
            )
        if lacking := [each for each in needed if each not in found]:
            raise BadValue(f'the text lacks {", ".join(lacking)}. Put it in, as in "{english}"')
        # No-break spaces stay, which `TEXT` would make plain.
        return re.sub(r"[ \t\n]+", " ", value).strip()

    return Shape(read, TEXT.schema)


def _sentences(english: Mapping[str, str]) -> Shape:
    return table({key: _sentence(text) for key, text in english.items()}).then(values_of)


def _format() -> Shape:
    english = built_in(ENGLISH)
    markets = table({market: _sentences(texts) for market, texts in english.markets.items()})
    keys = {"sentences": _sentences(english.sentences), "markets": markets.then(values_of)}
    return table({"name": NAME, **keys}).then(values_of)


def _check_name(path: Path) -> None:
    message = "this name is not a language's code. Name the file like de.toml or pt-BR.toml."
    if path.stem in RULE_SETS:
        # A directive could not tell Ukrainian or Basque from the rule set.
        message = "this name is a rule set's id. Add the country, as in uk-UA.toml or eu-ES.toml."
    elif _CODE.fullmatch(path.stem):
        try:
            decimal_mark(path.stem)
        except ValueError:
            pass
        else:
            return
    raise DeclarationError([Problem(path, 0, "", message)])


def _gaps(wording: Wording, top: Place) -> Iterator[Problem]:
    """A sentence that is left out would take its condition out of the manual."""
    english = built_in(ENGLISH)
    if not wording.name:
        yield top.at("name").problem('this is missing. Add the language\'s own name: name = "...".')
    if not wording.markets:
        yield top.at("markets").problem(
            "the language is for no market. Add a table such as [markets.eu], with the keys "
            "where, general, occupational and both."
        )
    tables = [(top.at("sentences"), wording.sentences, english.sentences)]
    tables += [(top.at("markets").at(m), t, english.markets[m]) for m, t in wording.markets.items()]
    for place, given, needed in tables:
        for key in (key for key in needed if key not in given):
            yield place.at(key).problem(f'this is missing. Add a translation of "{needed[key]}"')


def read_language(path: Path) -> Wording:
    """Lays the file over the built-in language of its name, if there is one."""
    _check_name(path)
    try:
        document, tables = parse_toml(
            path, read_from_disk(path), if_empty="Write a [sentences] table, or remove the file."
        )
    except OSError as error:
        raise DeclarationError([unreadable(path, error)]) from None
    problems: list[Problem] = []
    given = _format().read(tables, Place(document), problems)
    if problems:
        raise DeclarationError(problems)
    code = path.stem
    base = built_in(code) if code in built_in_languages() else Wording(code, "", {}, {})
    markets = {m: {**base.markets.get(m, {}), **t} for m, t in given.get("markets", {}).items()}
    wording = Wording(
        code,
        given.get("name", base.name),
        {**base.sentences, **given.get("sentences", {})},
        {**base.markets, **markets},
    )
    if problems := list(_gaps(wording, Place(document))):
        raise DeclarationError(problems)
    return wording
