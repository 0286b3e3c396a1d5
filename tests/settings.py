"""The real settings, with a scratch data folder so that tests never touch the user's."""

import atexit
import os
import shutil
import tempfile

_folder = os.environ["STRATMATRIX_DATA_DIR"] = tempfile.mkdtemp(prefix="stratmatrix-tests-")
os.environ["STRATMATRIX_LOG_LEVEL"] = "WARNING"
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from matrixapp.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # no scan of the static files for each test client
