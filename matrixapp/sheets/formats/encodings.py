"""Which encoding a text file is in. A code page is settled only if the others would give nonsense."""

import codecs
import re

from matrixapp.sheets.cells import FileQuestion, Findings
from matrixapp.sheets.languages.vocabulary import evidence_of_languages, languages
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.first_bytes import unicode_encoding

# For each code page, the accented letters of each language that is written in it.
ALPHABETS = {
    "windows-1250": ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"],
    "windows-1252": ["àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "åæø", "åäö", "áðéíóúýþæö"],
}
BORROWED = set("éäöüß")  # these turn up in any language's product names
ONE_LETTER_WORDS = set("àèéåíáóő")
OTHERS = ["windows-1251", "windows-1253", "windows-1254", "windows-1257", "iso-8859-2", "mac-roman", "cp852"]
# For each East Asian encoding, the two-byte codes of its punctuation, its kana and its common characters.
EAST_ASIAN = {
    "gb18030": [(0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)],
    "big5": [(0xA140, 0xA2FE), (0xA440, 0xC67E)],
    "cp932": [(0x8140, 0x8396), (0x889F, 0x9872)],
    "euc-jp": [(0xA1A1, 0xA5F6), (0xB0A1, 0xCFD3)],
    "cp949": [(0xA1A1, 0xA3FE), (0xB0A1, 0xC8FE)],
}
TITLES = {"gb18030": "GB18030", "big5": "Big5", "cp932": "Shift JIS", "euc-jp": "EUC-JP", "cp949": "EUC-KR"}
COMMON = 0.8  # the share of common characters in a text that makes sense
_WORD = re.compile(r"[A-Za-z]*(?:[^\x00-\x7f\s€°®™©’‘“”„–—…«»·×][A-Za-z]*)+")


def _makes_sense(text: str, alphabets: list[str]) -> bool:
    """Whether each word with a non-ASCII character could be a word of one of the languages."""
    for word in set(_WORD.findall(text)):
        odd = {c for c in word.lower() if not c.isascii()} - BORROWED
        if len(word) == 1 and (not word.isalpha() or word.lower() in ONE_LETTER_WORDS):
            continue  # a sign on its own, such as £
        if odd and (not re.search("[A-Za-z]", word) or not any(odd <= set(known) for known in alphabets)):
            return False
    return True


def _is_common(text: str, encoding: str) -> bool:
    codes = [int.from_bytes(c.encode(encoding, "replace")) for c in text[:20_000] if not c.isascii()]
    common = sum(low <= code <= high for code in codes for low, high in EAST_ASIAN[encoding])
    return len(codes) > 1 and common >= COMMON * len(codes)


def _known_terms(text: str, encoding: str) -> int:
    """How many terms of its first cells belong to a language that is saved in this encoding."""
    cells = set(re.split(r"[;,|\t\r\n]", text[:2000]))
    counts = evidence_of_languages(list(cells))
    return max((counts[each.code] for each in languages() if encoding in each.encodings), default=0)


def _by_terms(readings: dict[str, str]) -> dict[str, str]:
    """The one reading in which far more is understood than in the others, if there is one."""
    counts = {name: _known_terms(text, name) for name, text in readings.items()}
    best, second, *_ = [*sorted(counts.values(), reverse=True), 0, 0]
    is_clear = best >= 2 and best > 2 * second
    return {name: readings[name] for name, count in counts.items() if is_clear and count == best}


def _candidates(data: bytes) -> dict[str, str]:
    """The readings that make sense, by encoding. With one, the encoding is settled."""
    usual, eastern = _readings(data, list(ALPHABETS)), _readings(data, list(EAST_ASIAN))
    sensible = {name: text for name, text in usual.items() if _makes_sense(text, ALPHABETS[name])}
    if len(set(sensible.values())) == 1:
        return dict([sensible.popitem()])
    common = {name: text for name, text in eastern.items() if _is_common(text, name)}
    if found := _by_terms(common) or _by_terms(sensible or ({} if common else usual)):
        return found
    if sensible:
        return usual
    if len(common) == 1 and re.search("[\u3041-\u9fff]{3}", next(iter(common.values()))):
        return common
    return common | usual if common else usual | _readings(data, OTHERS) | eastern


def title_of(encoding: str) -> str:
    return TITLES.get(encoding) or encoding.capitalize()


def _readings(data: bytes, encodings: list[str]) -> dict[str, str]:
    found = {}
    for encoding in encodings:
        try:
            found[encoding] = data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return found


def _sample(data: bytes, encoding: str) -> str:
    """The first cell that the usual code pages spell differently, or else that is not ASCII."""
    cells = [cell for cell in re.split(rb"[;,\t\r\n]", data[:200_000]) if not cell.isascii()] or [b""]
    differing = (cell for cell in cells if len({cell.decode(name, "replace") for name in ALPHABETS}) > 1)
    return next(differing, cells[0]).decode(encoding, "replace")[:50]


def _is_mostly_utf8(data: bytes) -> bool:
    """By chance, a good part of an East Asian text can be valid UTF-8 too."""
    lenient = data.decode("utf-8-sig", errors="ignore")
    if 2 * len(re.findall(r"[^\x00-\x7f]", lenient)) <= len(data) - len(lenient.encode()):
        return False
    return not any(_is_common(text, name) for name, text in _readings(data, list(EAST_ASIAN)).items())


def decode(data: bytes, chosen: str, findings: Findings) -> str:
    encoding = chosen or unicode_encoding(data)
    try:
        return data.decode(codecs.lookup(encoding).name).removeprefix("\ufeff")
    except LookupError:
        raise StudyError(f"There is no encoding {quoted(chosen)}.") from None
    except UnicodeDecodeError as error:
        if chosen or encoding != "utf-8-sig" or _is_mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            raise StudyError(
                f"Line {line} is not valid {encoding.removesuffix('-sig').upper()}. Save the file "
                f"again as UTF-8."
            ) from None
    readings = _candidates(data)
    name, text = next(iter(readings.items()))
    if len(readings) == 1:
        findings.notes.append(f"The file was read as {title_of(name)}.")
    else:
        answers = {name: quoted(_sample(data, name)) for name in readings}
        words = "The file does not say which code page it is in. Which spelling is right?"
        findings.ask(FileQuestion("encoding", words, answers))
    return text
