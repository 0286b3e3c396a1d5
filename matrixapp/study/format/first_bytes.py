"""What a file says about itself in its first bytes."""

import codecs

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def unicode_encoding(data: bytes) -> str:
    """The Unicode encoding that the bytes are in, if they are in any."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) * 4 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8-sig"


def is_binary_spreadsheet(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", OLD_EXCEL))
