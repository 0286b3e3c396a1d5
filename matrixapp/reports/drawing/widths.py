"""How wide text is in Arial, or in Helvetica and Liberation Sans, which share its widths."""

import unicodedata
from functools import lru_cache

SAFETY = 1.02  # for hinting and rounding
# The letters that are at most so many ems wide. One with an accent is as wide as one without.
_REGULAR = {
    0.23: "'ijlłſιіј‘’",
    0.28: " !,./:;I[\\]ft|¦·ıŧΙІ",
    0.34: "()-`r{}¡¨²³´¸¹ŀ“”„",
    0.39: '"*ªºг',
    0.5: "J^cksvxyz°ĳĸγεζκλνξςτЈзкстухѕҐґ",
    0.56: "#$0123456789?L_abdeghnopqu¢£¤¥§«¯±¶»ð÷þđħĿŁŋΓδηθουχГавеинопрчьэяђєћџ–€",
    0.62: "+<=>FTZ~¬µ¿×ßøŉŦΖΣΤαβμρσЗКТбдлц−",
    0.67: "&ABEKPSVXYÞΑΒΔΕΚΛΞΡΥΧφЅАБВЕЛРУХЧЬжъ",
    0.73: "CDHNRUwÐĐĦŊΗΝΠπψЄЏДИНПСЭЯмы",
    0.78: "GOQ©®ØĲΘΟΩωОФЦю",
    0.84: "Mm¼½¾ΜΦΨМЪфшщњ",
    0.95: "%WæœЂЋЖШЩЫљ",
    1.1: "@ÆŒЉЊЮ—…→←",
}
_BOLD = {
    0.28: " ',./I\\ijl|¦·ıłſΙιІіј‘’",
    0.34: "!()-:;[]`ft¡¨²³´¸¹ŧ",
    0.39: "*r{}ªº",
    0.5: '"z°ŀεζξτгзкт“”„Ґґ',
    0.56: "#$0123456789J_aceksvxy¢£¤¥§«¯±¶»÷ĳĸγθκλνςЈаесухэєѕ–€",
    0.62: "+<=>?FLTZ^bdghnopqu~¬µ¿×ßðøþđħĿŁŋŦΓΖΣΤαβδημορυχГКТбвинопрцчьяђћџ−",
    0.67: "EPSVXYÞΕΛΞΡΥΧЅЕЗРУХдл",
    0.73: "&ABCDHKNRUÐĐĦŉŊΑΒΔΗΚΝΠσφЄЏАБВДИЛНПСЦЧЬЭЯжъ",
    0.78: "GOQw©®ØΘΟπψОм",
    0.84: "M¼½¾ĲΜΦΨΩМш",
    0.95: "%WmæœωЂЋЖФЪфщыюњ",
    1.1: "@ÆŒЉЊШЩЫЮљ—…→←",
}
_LISTED = [{letter: ems for ems, letters in each.items() for letter in letters} for each in (_REGULAR, _BOLD)]


@lru_cache(maxsize=20_000)
def _ems(letter: str, bold: bool) -> float:
    """A letter that is not listed comes from a font that we do not know, and is taken to be wide."""
    if unicodedata.category(letter) in ("Mn", "Me", "Cf"):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.3 if unicodedata.category(letter) == "So" else 1.05  # an emoji is wider than an ideograph
    if unicodedata.bidirectional(letter) in ("R", "AL"):
        return 0.75 if bold else 0.68
    base = " " if letter == "\u00a0" else unicodedata.normalize("NFD", letter)[0]
    return _LISTED[bold].get(base, 1.05)


@lru_cache(maxsize=20_000)
def width_of(text: str, size: float, *, bold: bool = False) -> float:
    """In pixels, on the wide side."""
    return sum(_ems(letter, bold) for letter in text) * size * SAFETY
