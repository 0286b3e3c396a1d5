"""Which letters of a picture this machine has no font for. resvg draws a box for each."""

import re
import subprocess
import sys

from matrixapp.study.wording.listing import listing

# resvg names them only in its log, which goes straight to the process's output and cannot be switched off.
_TRIAL = (
    "import resvg_py, sys\n"
    "resvg_py.svg_to_bytes(svg_string=sys.stdin.buffer.read().decode(), width=8, log_information=True)"
)
_MISSING = re.compile(rb"No fonts with a .*?/U\+([0-9A-F]+) character")


class FontWarning(UserWarning):
    """A picture shows boxes in place of some letters."""


def missing_letters(svg: bytes) -> list[str]:
    """A letter that has a font can be among them, if its line mixes scripts that no one font covers."""
    trial = subprocess.run([sys.executable, "-P", "-c", _TRIAL], input=svg, capture_output=True, check=False)
    return sorted({chr(int(code, 16)) for code in _MISSING.findall(trial.stdout + trial.stderr)})


def font_warning(letters: list[str]) -> str:
    """In ASCII, so that it can be drawn, and sent as a header."""
    codes = listing([f"U+{ord(letter):04X}" for letter in letters], "and", most=2)
    return (
        f"The PNG shows boxes for letters that it found no font for ({codes}). "
        "Install a font such as Noto Sans for them, or choose SVG."
    )
