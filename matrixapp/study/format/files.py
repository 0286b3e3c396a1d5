"""Study files in and out."""

import json
import re
from collections import Counter
from decimal import Decimal
from typing import Any

import msgspec

from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.format.first_bytes import unicode_encoding
from matrixapp.study.format.validate import validate
from matrixapp.study.matrix.criteria import apply_scores
from matrixapp.study.schema import FORMAT, Study
from matrixapp.study.wording.listing import capital

HAND_EDITED_BYTES = 300_000  # up to this size, a file is also searched for repeated keys

_decoder = msgspec.json.Decoder(Study, float_hook=Decimal)
_encoder = msgspec.json.Encoder(decimal_format="number")
_KINDS = {
    "str": "text",
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "array": "a list",
    "object": "a set of keys in { }",
}


def read_study(data: bytes) -> Study:
    """The validated study in a JSON file, or a StudyError."""
    text = _decoded(data)
    try:
        study = _decoder.decode(text)
    except (msgspec.DecodeError, RecursionError, ArithmeticError) as error:
        raise _explained(text, error) from None
    _check_format(study.format)
    if len(data) <= HAND_EDITED_BYTES:
        _parsed(text)
    validate(study)
    apply_scores(study)
    return study


def read_frozen(data: bytes) -> Study:
    """A study that `to_json` wrote from a valid one, without validating it again."""
    return _decoder.decode(data)


def to_json(value: object) -> bytes:
    """Compact JSON with exact numbers."""
    return _encoder.encode(value)


def write_study(study: Study) -> bytes:
    """The study file, with one object, move, limit or member of the panel on each line."""
    return _laid_out(study, b"\n") + b"\n"


def _laid_out(part: Study | schema.Panel, margin: bytes) -> bytes:
    """`margin` is a line break, with the indent of the closing brace."""
    lines, inner = [], margin + b"  "
    for key, raw in msgspec.json.decode(to_json(part), type=dict[str, msgspec.Raw]).items():
        value = getattr(part, key)
        if isinstance(value, schema.Panel):
            body = _laid_out(value, inner)
        elif isinstance(value, list) and value:
            body = b"[%s%s]" % (b",".join(inner + b"  " + _spaced(to_json(entry)) for entry in value), inner)
        else:
            body = _spaced(bytes(raw))
        lines.append(b'%s"%s": %s' % (inner, key.encode(), body))
    return b"{%s%s}" % (b",".join(lines), margin)


def _spaced(compact: bytes) -> bytes:
    return msgspec.json.format(compact, indent=0)


def _decoded(data: bytes) -> str:
    try:
        text = data.decode(unicode_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise StudyError(f"This is not a JSON study file in UTF-8 (line {line}). Save it as UTF-8.") from None
    if not text.strip():
        raise StudyError("The file is empty; a study is a JSON file.")
    if "\\u0000" in text and re.search(r"(?<!\\)(\\\\)*\\u0000", text):
        raise StudyError("The file holds a NUL character (\\u0000), which no name may contain.")
    return text


def _check_format(number: object) -> None:
    if number != FORMAT:
        raise StudyError(f"The file has format {number}; this version of Stratmatrix reads format {FORMAT}.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entry = dict(pairs)
    if len(entry) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        owner = f" of {quoted(entry['name'])}" if isinstance(entry.get("name"), str) else ""
        raise StudyError(f"The key {quoted(key)}{owner} is given twice.")
    return entry


def _parsed(text: str) -> Any:
    """The standard library's reading, which is slower but knows lines and repeated keys."""

    def refuse(word: str) -> None:
        raise StudyError(f"The file is not valid JSON: {word} is not a number.")

    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_constant=refuse)
    except json.JSONDecodeError as error:
        cause = "it is cut short" if error.pos >= len(text.rstrip()) else error.msg.removesuffix(" at")
        place = f"line {error.lineno}, column {error.colno}"
        raise StudyError(f"The file is not valid JSON at {place}: {cause}.") from None
    except RecursionError:
        raise StudyError("The file's JSON is nested too deeply to be a study.") from None
    except StudyError:
        raise
    except ValueError:
        raise StudyError("The file's JSON holds a number with too many digits.") from None


def _explained(text: str, error: Exception) -> StudyError:
    content = _parsed(text)
    if not isinstance(content, dict) or "format" not in content:
        return StudyError('This JSON is not a study: it has no "format" key.')
    if isinstance(content["format"], int):
        _check_format(content["format"])
    cause, _, path = str(error).rpartition(" - at `$") if " - at `$" in str(error) else (str(error), "", "")
    if unknown := re.fullmatch(r"Object contains unknown field `(.*)`", cause, re.DOTALL):
        keys = {key for part in schema.Part.__subclasses__() for key in part.__struct_encode_fields__}
        cause = f"unknown key {quoted(unknown[1])}.{suggestion(unknown[1], sorted(keys - {unknown[1]}))}"
    elif missing := re.fullmatch(r"Object missing required field `(.*)`", cause):
        cause = f"the key {quoted(missing[1])} is missing."
    else:
        cause = re.sub(r"`(\w+)( \| null)?`", lambda kind: _KINDS.get(kind[1], kind[1]), cause)
        cause = f"{cause[0].lower()}{cause[1:]}.".replace("invalid enum value", "it cannot be")
    return StudyError(f"{_place(content, path)}: {cause}")


def _place(content: Any, path: str) -> str:
    """A JSON path in words: `.limits[0].per` is "Limits, number 1 (“Budget”), per"."""
    words = []
    for key, index in re.findall(r"\.(\w+)|\[(\d+)\]", path):
        content = content[key or int(index)]
        name = content.get("name") if index and isinstance(content, dict) else None
        words.append(key or f"number {int(index) + 1}" + (f" ({quoted(name)})" if name else ""))
    place = ", ".join(words) or "study"
    return capital(place)
