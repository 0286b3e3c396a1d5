"""An earlier version of the project, as a benchmark's peer."""

import io
import subprocess
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "48c8f9a"


def folder_of(wanted: str, scratch: Path) -> Path:
    """`wanted` is a commit, which is unpacked under `scratch`, or a folder already."""
    if Path(wanted).is_dir():
        return Path(wanted)
    archive = subprocess.check_output(["git", "archive", "--format=zip", wanted], cwd=ROOT)
    with zipfile.ZipFile(io.BytesIO(archive)) as packed:
        packed.extractall(scratch / "peer")
    return scratch / "peer"
