"""The languages that a site has for each market, and those that its pages show."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...declarations.problems import BadValue, DeclarationError, Problem, quoted, suggestion
from ...rules import RULE_SETS
from ...rules.rule_set import Market
from .language import Wording, built_in, built_in_languages
from .site_file import read_language


@dataclass(frozen=True)
class Phrasebook:
    own: Mapping[str, Wording] = field(default_factory=dict)
    """These come from the site's files, by language."""
    chosen: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """By a market's id, these languages are shown in place of its usual ones."""

    def wording(self, language: str) -> Wording:
        return self.own.get(language) or built_in(language)

    @property
    def languages(self) -> list[str]:
        return sorted({*built_in_languages(), *self.own})

    def has(self, market: Market, language: str) -> bool:
        return language in self.languages and market.id in self.wording(language).markets

    def offered(self, market: Market) -> list[str]:
        return [language for language in self.languages if self.has(market, language)]

    def shown(self, market: Market) -> tuple[str, ...]:
        return self.chosen.get(market.id, market.languages)


BUILT_IN = Phrasebook()


def _own_languages(folder: Path) -> dict[str, Wording]:
    if not folder.is_dir():
        message = "there is no such folder. Create it, or remove languages_dir."
        raise DeclarationError([Problem(folder, 0, "", message)])
    found, problems = {}, list[Problem]()
    for path in sorted(folder.glob("[!.]*.toml")):
        try:
            found[path.stem] = read_language(path)
        except DeclarationError as error:
            problems += error.problems
    if problems:
        raise DeclarationError(problems)
    return found


def _choice(book: Phrasebook, rule_id: str, languages: object) -> tuple[str, tuple[str, ...]]:
    if rule_id not in RULE_SETS:
        raise BadValue(f"{quoted(rule_id)} is not a rule set. {suggestion(rule_id, RULE_SETS)}")
    if not (languages and isinstance(languages, list)):
        raise BadValue("this must be a list of at least one language, as in [en, fr].")
    market = RULE_SETS[rule_id].market
    for language in languages:
        if not isinstance(language, str):
            raise BadValue('put each language in quotes. YAML reads a bare no as false, not "no".')
        if not book.has(market, language):
            raise BadValue(
                f"this market has no wording in {quoted(language)}. Use one of: "
                f"{', '.join(book.offered(market))}. Or add a file to languages_dir."
            )
    return market.id, tuple(dict.fromkeys(languages))


def phrasebook_of(folder: Path | None, choices: Mapping[str, object], config: Path) -> Phrasebook:
    """`choices` is the option `languages`, and `config` the file that it stands in."""
    book, chosen, problems = Phrasebook(_own_languages(folder) if folder else {}), [], []
    for rule_id, languages in choices.items():
        try:
            chosen.append(_choice(book, str(rule_id), languages))
        except BadValue as error:
            problems.append(Problem(config, 0, f"languages.{rule_id}", str(error)))
    if problems:
        raise DeclarationError(problems)
    return replace(book, chosen=dict(chosen))
