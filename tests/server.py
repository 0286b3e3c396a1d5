"""The real `stratmatrix serve`, in a process of its own."""

import os
import subprocess
import sys


class Server:
    def __init__(self, folder, *options):
        self.folder, self.log = folder, folder / "server.log"
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "matrixapp", "serve", "--no-browser", "--port", "0", *options],
                env=os.environ
                | {
                    "STRATMATRIX_DATA_DIR": str(folder / "data"),
                    "DJANGO_SETTINGS_MODULE": "matrixapp.settings",
                },
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        first = self.process.stdout.readline()
        assert first, self.log.read_text()
        self.url = first.split()[3].rstrip("/")

    def setup_link(self):
        return next(line.strip() for line in self.process.stdout if line.startswith("http"))

    def stop(self):
        self.process.terminate()
        self.process.wait(20)
        self.process.stdout.close()
