"""Studies and answers as compressed JSON, for storing in a run and for passing between processes."""

import zlib

import msgspec

from matrixapp.study.answer import Answer, read_answer
from matrixapp.study.format.files import read_frozen, to_json
from matrixapp.study.schema import Study


def packed(value: Study | Answer) -> bytes:
    return zlib.compress(to_json(value), 1)


def unpacked_study(data: bytes | memoryview) -> Study:
    return read_frozen(zlib.decompress(data))


def unpacked_answer(data: bytes | memoryview) -> Answer:
    return read_answer(zlib.decompress(data))


def unpacked_outline(data: bytes | memoryview) -> Answer:
    """The answer with its plan, steps, roadmap and limits emptied instead of read."""
    fields = msgspec.json.decode(zlib.decompress(data), type=dict[str, msgspec.Raw])
    kept = {key: raw for key, raw in fields.items() if key not in ("steps", "positions", "roadmap")}
    return read_answer(
        to_json(kept | {"plan": None if bytes(fields["plan"]) == b"null" else {}, "limits": []})
    )
