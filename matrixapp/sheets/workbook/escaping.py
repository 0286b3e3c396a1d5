"""Text that would not come back from a workbook as it went in.

A cell of zero-width characters reads as blank, since pasting leaves them in cells that look empty. So a name
that has nothing else is written in quotes.

In xlsx, _x000A_ stands for a line break, and _x005F_ for an underscore that would begin such an escape.
XlsxWriter misses escapes that share an underscore, and may take <r>…</r> for its own markup. So it is given
a stand-in for such a text, which is replaced in the finished file.
"""

import html
import io
import re
import zipfile

from matrixapp.sheets.cells import text_of

STRINGS = "xl/sharedStrings.xml"
STAND_IN = "Stratmatrix text "

_AWKWARD = re.compile(rf"_x[0-9A-Fa-f]{{4}}|\A<r>|\A{STAND_IN}")
_NOT_IN_XML = r"\x00-\x08\x0b-\x1f\ufffe\uffff"
# The escape of a control character begins with an underscore, which would end one just before it.
_TO_ESCAPE = re.compile(rf"[{_NOT_IN_XML}]|_(?=x[0-9A-Fa-f]{{4}}[_{_NOT_IN_XML}])")
_STANDING_IN = re.compile(rf"<t>{STAND_IN}(\d+)</t>")


def cell_length(text: str) -> int:
    """As a spreadsheet counts it: a character beyond U+FFFF is two."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def _is_invisible(text: str) -> bool:
    """Quotes are ignored, so that a name with quotes of its own gets a further pair, and keeps them."""
    if text.isascii():
        return False
    inside = text.strip('"')
    return bool(inside.strip()) and not text_of(inside)


def quote_invisible(text: str) -> str:
    return f'"{text}"' if _is_invisible(text) else text


def unquote_invisible(text: str) -> str:
    """The reverse of `quote_invisible`."""
    return text[1:-1] if text.startswith('"') and text.endswith('"') and _is_invisible(text) else text


def _element(text: str) -> str:
    escaped = _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    return f'<t xml:space="preserve">{html.escape(escaped, quote=False)}</t>'


class AwkwardTexts:
    """Those of one workbook. Every text for a cell must pass through `stand_in`."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def stand_in(self, text: str) -> str:
        """What to give XlsxWriter: nearly always, the text itself."""
        if not _AWKWARD.search(text):
            return text
        return f"{STAND_IN}{self._numbers.setdefault(text, len(self._numbers))}"

    def put_back(self, workbook: bytes) -> bytes:
        if not self._numbers:
            return workbook
        texts, copy = list(self._numbers), io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(copy, "w") as target:
            for part in source.infolist():
                content = source.read(part)
                if part.filename == STRINGS:
                    xml = _STANDING_IN.sub(lambda found: _element(texts[int(found[1])]), content.decode())
                    content = xml.encode()
                target.writestr(part, content)
        return copy.getvalue()
