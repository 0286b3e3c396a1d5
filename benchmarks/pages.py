"""How long the main pages of large studies take to serve: `python -m benchmarks.pages`.

Both versions run as real servers, and are used only through addresses that every release has.
"""

import argparse
import json
import os
import random
import re
import secrets
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, Request, build_opener

from benchmarks.generate import portfolio
from benchmarks.shapes import Data
from benchmarks.versions import RELEASE, ROOT, folder_of

MOST_SECONDS = 1.0
REPEATS = 3
SCENARIOS = 4  # the most that can be compared
SHARED = {
    "Plan": "",
    "Limits": "limits/",
    "Explore": "explore/",
    "Why": "explore/why/",
    "History": "history/",
    "Compare": "compare/",
}
OF_A_MATRIX = {"Objects": "objects/", "Matrix": "matrix/", "Costs": "moves/"}
OF_A_LIST = {"Projects": "projects/"}


def _on_a_matrix(count: int) -> Data:
    """The BCG example's matrix, with products all over it and a price for every move."""
    draw, example = random.Random(0), json.loads((ROOT / "fixtures" / "bcg.json").read_text(encoding="utf-8"))
    areas = [area["name"] for area in example["areas"]]
    objects = [
        {
            "name": f"Household appliance, model {k}",
            "x": round(10 ** draw.uniform(-1, 1), 2),
            "y": round(draw.uniform(-5, 25), 1),
            "size": draw.randint(1, 10**4),
        }
        for k in range(count)
    ]
    moves = [
        {"object": item["name"], "to": area, "cost": draw.randint(10**4, 10**7)}
        for item in objects
        for area in areas
    ]
    limits = [{"name": "Total budget", "measure": "cost", "max": 3 * 10**6 * count}]
    frame = {key: example[key] for key in ("format", "name", "matrix", "areas")}
    return frame | {"objects": objects, "moves": moves, "limits": limits}


def _in_a_list(count: int) -> Data:
    draw, names = random.Random(0), [f"Regional programme {k}" for k in range(count)]
    return {
        "format": 1,
        "name": "Projects",
        "kind": "selection",
        "areas": [{"name": "Chosen", "value": 0}],
        "objects": [{"name": name} for name in names],
        "moves": [
            {
                "object": name,
                "to": "Chosen",
                "cost": draw.randint(10**4, 10**6),
                "value": draw.randint(1, 10**6),
            }
            for name in names
        ],
        "limits": [{"name": "Budget", "measure": "cost", "max": 10**5 * count}],
    }


def studies(count: int) -> Iterator[tuple[str, Data, dict[str, str]]]:
    yield "BCG", _on_a_matrix(count), SHARED | OF_A_MATRIX
    yield "Nine tiers", portfolio(count), SHARED | OF_A_MATRIX
    yield "Projects", _in_a_list(count), SHARED | OF_A_LIST


class Visitor:
    """The first administrator of a new server."""

    def __init__(self, setup_link: str) -> None:
        self.site, self.cookies = setup_link.partition("/setup/")[0], HTTPCookieProcessor()
        self.opener = build_opener(self.cookies)
        self.open(setup_link)
        password = secrets.token_urlsafe()
        self.open(
            setup_link, urlencode({"username": "a", "password1": password, "password2": password}).encode()
        )

    def open(self, address: str, body: bytes | None = None, **headers: str) -> tuple[str, str]:
        """The address at which it ends, and the text there."""
        token = next((each.value for each in self.cookies.cookiejar if each.name == "stratmatrix_csrf"), "")
        request = Request(address, body, headers | {"X-CSRFToken": token or ""})
        with self.opener.open(request, timeout=300) as answer:
            return answer.url, answer.read().decode()

    def solved(self, study: Data) -> str:
        """The address of the study, once it and its further scenarios have been solved."""
        part = 'Content-Disposition: form-data; name="file"; filename="study.json"'
        body = f"--part\r\n{part}\r\n\r\n{json.dumps(study)}\r\n--part--\r\n".encode()
        kind = {"Content-Type": "multipart/form-data; boundary=part"}
        home, _ = self.open(f"{self.site}/studies/upload/", body, **kind)
        self.solve(home)
        for number in range(1, SCENARIOS):
            self.solve(self.open(f"{home}scenario/copy/", f"name=Copy {number}".encode())[0])
        return home

    def solve(self, home: str) -> None:
        _, page = self.open(f"{home}solve/", b"")
        progress = re.search(r'data-progress="([^"]+)"', page)
        while progress and json.loads(self.open(self.site + progress[1])[1])["active"]:
            time.sleep(0.2)

    def seconds(self, address: str) -> float:
        began = time.perf_counter()
        self.open(address)
        return time.perf_counter() - began


@contextmanager
def _serving(source: Path) -> Iterator[Visitor]:
    with tempfile.TemporaryDirectory() as data:
        env = os.environ | {"STRATMATRIX_DATA_DIR": data, "STRATMATRIX_LOG_LEVEL": "WARNING"}
        env |= {"DATABASE_URL": "", "PYTHONPATH": str(source)}
        command = [sys.executable, "-m", "matrixapp", "serve", "--no-browser", "--port", "0"]
        with subprocess.Popen(command, cwd=source, env=env, stdout=subprocess.PIPE, text=True) as server:
            try:
                yield Visitor(next(line.strip() for line in server.stdout or () if line.startswith("http")))
            finally:
                server.terminate()


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--objects", type=int, default=10_000, help="default: 10000")
    parser.add_argument("--against", default=RELEASE, help=f"a commit or a folder (default: {RELEASE})")
    arguments = parser.parse_args(argv)
    print("| Study | Page | First visit | Again | Peer again | Ratio |\n|---|---|--:|--:|--:|--:|")
    slowest = 0.0
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as stack:
        sources = (ROOT, folder_of(arguments.against, Path(scratch)))
        ours, peer = (stack.enter_context(_serving(source)) for source in sources)
        # All are solved first, so that a first visit finds nothing of its study in the server's memory.
        made = [
            (name, ours.solved(study), peer.solved(study), pages)
            for name, study, pages in studies(arguments.objects)
        ]
        for name, home, peers_home, pages in made:
            for title, path in pages.items():
                first = ours.seconds(home + path)
                turns = [(ours.seconds(home + path), peer.seconds(peers_home + path)) for _ in range(REPEATS)]
                again, peers = map(min, zip(*turns, strict=True))
                slowest = max(slowest, first, again)
                print(f"| {name} | {title} | {first:.2f} | {again:.2f} | {peers:.2f} | {again / peers:.2f} |")
    print(f"\nThe slowest took {slowest:.2f} s (target: at most {MOST_SECONDS:g}).")


if __name__ == "__main__":
    main()
