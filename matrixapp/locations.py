"""Where the program's own files and the user's data are."""

import os
import secrets
from pathlib import Path

import platformdirs

SECRET_KEY_FILE = "secret_key"
_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates, static files and examples inside the package; a checkout has them beside it.
ASSETS = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


def data_folder() -> Path:
    """The folder for the database and the secret key, created for its owner alone."""
    chosen = os.environ.get("STRATMATRIX_DATA_DIR")
    folder = Path(chosen).expanduser() if chosen else platformdirs.user_data_path("stratmatrix", False)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.resolve()


def private_file(path: Path) -> Path:
    """The path of a file that exists and, if it is new, that only its owner can read."""
    os.close(os.open(path, os.O_RDONLY | os.O_CREAT, 0o600))
    return path


def secret_key(folder: Path) -> str:
    """The key stored in the folder, generated on first use."""
    path = private_file(folder / SECRET_KEY_FILE)
    if not path.stat().st_size:
        # Appending keeps two processes that start together in agreement: both use the first line.
        with path.open("a", encoding="ascii") as file:
            file.write(secrets.token_urlsafe(50) + "\n")
    return path.read_text(encoding="ascii").splitlines()[0]
