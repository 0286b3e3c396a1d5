"""Which encoding a text file is in. A code page is settled only if the others would give nonsense."""

import codecs
import re

from matrixapp.sheets.cells import Findings, Question
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.text import unicode_encoding

# For each code page, the accented letters of each language that is written in it.
ALPHABETS = {
    "windows-1250": ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"],
    "windows-1252": ["àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "åæø", "åäö", "áðéíóúýþæö"],
}
BORROWED = set("éäöüß")  # these turn up in any language's product names
ONE_LETTER_WORDS = set("àèéåíáóő")
OTHERS = ["windows-1251", "windows-1253", "windows-1254", "windows-1257", "iso-8859-2", "mac-roman", "cp852"]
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


def _readings(data: bytes, encodings: list[str]) -> dict[str, str]:
    found = {}
    for encoding in encodings:
        try:
            found[encoding] = data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return found


def _sample(text: str, others: list[str]) -> str:
    """The first words in which the readings differ."""
    at = next((k for k, c in enumerate(text) if any(other[k] != c for other in others)), 0)
    return (
        re.split(r"[;,\t\r\n]", text[max(0, at - 25) : at])[-1]
        + re.split(r"[;,\t\r\n]", text[at : at + 25])[0]
    )


def decode(data: bytes, chosen: str, findings: Findings) -> str:
    encoding = chosen or unicode_encoding(data)
    try:
        return data.decode(codecs.lookup(encoding).name).removeprefix("\ufeff")
    except LookupError:
        raise StudyError(f"There is no encoding {quoted(chosen)}.") from None
    except UnicodeDecodeError as error:
        lenient = data.decode(encoding, errors="ignore")
        if (
            chosen
            or encoding != "utf-8-sig"
            or 2 * len(re.findall(r"[^\x00-\x7f]", lenient)) > len(data) - len(lenient.encode())
        ):
            line = data.count(b"\n", 0, error.start) + 1
            raise StudyError(
                f"Line {line} is not valid {encoding.removesuffix('-sig').upper()}. Save the file "
                f"again as UTF-8."
            ) from None
    usual = _readings(data, list(ALPHABETS))
    sensible = {text: name for name, text in usual.items() if _makes_sense(text, ALPHABETS[name])}
    if len(sensible) == 1:
        [(text, name)] = sensible.items()
        findings.notes.append(f"The file was read as {name.capitalize()}.")
        return text
    readings = usual if sensible else usual | _readings(data, OTHERS)
    compared = list(usual.values()) if len(set(usual.values())) > 1 else list(readings.values())
    answers = {name: quoted(_sample(text, compared)) for name, text in readings.items()}
    findings.ask(
        Question(
            "encoding", "The file does not say which code page it is in. Which spelling is right?", answers
        )
    )
    return next(iter(readings.values()))
