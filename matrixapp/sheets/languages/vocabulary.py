"""What headers and cells say, in any of the languages under `languages/`. One text may mix them."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

_IDEOGRAPH = "\u3040-\u30ff\u3400-\u9fff"  # and kana: each counts as a word, since no space divides them
_WORD = re.compile(rf"[{_IDEOGRAPH}]|\d+|[^\W\d_{_IDEOGRAPH}]+")
_UNJOINED = str.maketrans({"ł": "l", "œ": "oe", "ø": "o"})
_LONGEST_TERM = 8  # words
_SHORTEST_STEM = 4  # letters
_SMALL_WORDS = ("filler", "and", "or", "yes", "no", "none", "to", "moving")  # too short to tell a language
_TIMING = ("begin", "deadline", "at_latest", "years", "months", "weeks")  # "Fin" and "Fine" are English too
LONGEST_TEXT = 200  # characters; a longer text is prose


class Language(NamedTuple):
    code: str
    decimal: str  # "point", "comma", or nothing if its writers differ
    encodings: list[str]
    months: list[str]
    terms: dict[str, str]
    nouns: dict[str, str] = {}


class Sense(NamedTuple):
    concept: str
    language: str


@dataclass(frozen=True)
class Meaning:
    """What a text says. `concepts` are keys of the language files."""

    concepts: frozenset[str] = frozenset()
    terms: tuple[frozenset[Sense], ...] = ()  # the senses of each term that was found
    unknown: tuple[str, ...] = ()  # the other words, without numbers

    def __bool__(self) -> bool:
        return bool(self.concepts)

    def has(self, *concepts: str) -> bool:
        return not self.concepts.isdisjoint(concepts)

    def besides(self, concepts: frozenset[str]) -> int:
        """How many of its words say anything else."""
        count = len(self.unknown)
        for term in self.terms:
            count += concepts.isdisjoint(sense.concept for sense in term)
        return count

    def is_just(self, *concepts: str) -> bool:
        return self.has(*concepts) and not self.besides(frozenset(concepts) | {"filler"})


@lru_cache(maxsize=2**14)
def words(text: str) -> str:
    """Lower-case words without accents or punctuation."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", spaced.casefold().translate(_UNJOINED))
        spaced = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(_WORD.findall(spaced.lower()))


@cache
def languages() -> list[Language]:
    paths = sorted(files(__package__).iterdir(), key=lambda path: path.name)
    return [
        Language(path.name.removesuffix(".toml"), **tomllib.loads(path.read_text(encoding="utf-8")))
        for path in paths
        if path.name.endswith(".toml")
    ]


@cache
def _index() -> dict[str, frozenset[Sense]]:
    """Each term's senses. A key keeps the term's * or =."""
    senses = defaultdict(set)
    for language in languages():
        for concept, listed in language.terms.items():
            for term in map(str.strip, listed.split(",")):
                before = term[0] if term[0] in "*=" else ""
                after = "*" if term.endswith("*") else ""
                senses[before + words(term) + after].add(Sense(concept, language.code))
    return {term: frozenset(each) for term, each in senses.items()}


@cache
def months() -> dict[str, int]:
    numbers: dict[str, int] = {}
    for language in languages():
        for number, names in enumerate(language.months, 1):
            numbers |= {words(name): number for name in names.split(",")}
    return numbers


def _within(word: str) -> tuple[list[frozenset[Sense]], bool]:
    """The terms that a word begins and ends with, and whether a further word lies between them."""
    index = _index()
    found = []
    left = len(word)
    lengths = range(len(word), _SHORTEST_STEM - 1, -1)
    for keys in ([f"{word[:n]}*" for n in lengths], [f"*{word[-n:]}" for n in lengths]):
        if key := next((key for key in keys if key in index), None):
            found.append(index[key])
            left -= len(key) - 1
    return found, left >= _SHORTEST_STEM or not found


@lru_cache(maxsize=2**14)
def meaning(text: str) -> Meaning:
    if len(text) > LONGEST_TEXT:
        return Meaning(unknown=("",) * _LONGEST_TERM)
    index = _index()
    rest = words(text).split()
    terms: list[frozenset[Sense]] = []
    unknown = []
    if whole := index.get(f"={' '.join(rest)}"):
        terms.append(whole | index.get(" ".join(rest), frozenset()))
        rest = []
    while rest:
        length = next((n for n in range(_LONGEST_TERM, 0, -1) if " ".join(rest[:n]) in index), 0)
        if length:
            terms.append(index[" ".join(rest[:length])])
        elif not rest[0].isdecimal():
            found, has_more = _within(rest[0])
            terms += found
            if has_more:
                unknown.append(rest[0])
        rest = rest[length or 1 :]
    return Meaning(frozenset(sense.concept for term in terms for sense in term), tuple(terms), tuple(unknown))


def evidence_of_languages(texts: list[str]) -> dict[str, int]:
    """For each language, how many terms of the texts it has that English has not."""
    counts = dict.fromkeys((language.code for language in languages()), 0)
    for term in (term for text in texts for term in meaning(text).terms):
        codes = {sense.language for sense in term if sense.concept not in _SMALL_WORDS + _TIMING}
        if "en" not in codes:
            for code in codes:
                counts[code] += 1
    return counts
