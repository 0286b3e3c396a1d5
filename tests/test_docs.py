"""The manual's commands and examples run, and its lists match the code."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from django.conf import settings

from matrixapp.api.root import api
from matrixapp.cli.parser import build_parser
from matrixapp.services.runs import lifecycle
from matrixapp.sheets import cells
from matrixapp.sheets.workbook.from_study import MOST_RESOURCES
from matrixapp.sheets.workbook.output_sheet import MOST_BLANKS
from matrixapp.study.format import sizes
from matrixapp.study.numbers import exact
from matrixapp.study.weighing.weights import MOST_NAMES
from tests.support.databases import sqlite_only
from tests.support.server import Server
from tests.support.studies import ROOT

PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
# Other tests cover these: they serve until stopped, run this suite, or take minutes.
LEFT_OUT = re.compile(r"python3 run\.py( test)? +#|python -m benchmarks")
BLOCKS = [
    pytest.param(language, code, id=f"{path.stem}-{number}")
    for path, text in PAGES.items()
    for number, (language, code) in enumerate(re.findall(r"```(\w+)\n(.*?)```", text, re.S))
    if not LEFT_OUT.search(code)
]


def page(name):
    return PAGES[ROOT / "docs" / f"{name}.md"]


@pytest.fixture(scope="module")
def env(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("docs"))
    path = f"{Path(sys.executable).parent}:{server.env['PATH']}"
    yield server.env | {"SERVER": server.url, "TOKEN": server.token("reader"), "PATH": path}
    server.stop()


@pytest.mark.slow
@sqlite_only
@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
@pytest.mark.parametrize(("language", "code"), BLOCKS)
def test_an_example_runs(env, tmp_path, language, code):
    if "glpsol" in code and not shutil.which("glpsol") and "CI" not in env:
        pytest.skip("needs glpsol")
    for folder in ("fixtures", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    runner = {"python": [sys.executable, "-c"], "sh": ["sh", "-ec"]}[language]
    subprocess.run(
        [*runner, code.replace("python3 run.py", "stratmatrix")], cwd=tmp_path, env=env, check=True
    )


def test_every_link_leads_somewhere():
    for path, text in PAGES.items():
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = path.parent / file if file else path
            assert target.exists(), (path, file)
            headings = re.findall(r"^#+ (.*)", PAGES.get(target.resolve(), ""), re.M)
            assert anchor in [
                "",
                *(re.sub("[,?]", "", each.lower()).replace(" ", "-") for each in headings),
            ], (
                path,
                anchor,
            )
    assert all(f"(docs/{path.name})" in PAGES[ROOT / "README.md"] for path in ROOT.glob("docs/*.md"))


def folders_in_the_tree():
    [tree] = re.findall(r"## The tree.*?```\n(.*?)```", page("architecture"), re.S)
    path = []
    for indent, name in re.findall(r"^( *)(\w+)/ ", tree, re.M):
        path[len(indent) // 2 :] = [name]
        yield ROOT.joinpath(*path)


def test_the_tree_has_a_line_for_each_package():
    listed = set(folders_in_the_tree())
    packages = {path.parent for top in ("solver", "matrixapp") for path in ROOT.glob(f"{top}/**/__init__.py")}
    assert packages - listed == set()
    assert [folder for folder in listed if not folder.is_dir()] == []


@pytest.mark.parametrize("name", ["architecture", "solver"])
def test_every_source_file_that_is_named_exists(name):
    folders = ("solver", "matrixapp", "templates", "static", "tests")
    files = [path.as_posix() for folder in folders for path in ROOT.glob(f"{folder}/**/*.*")]
    named = set(re.findall(r"[\w/]+\.(?:py|html|js)\b", page(name))) - {"run.py"}
    assert named
    assert {each for each in named if not any(file.endswith(f"/{each}") for file in files)} == set()


def test_every_command_option_setting_and_call_is_described():
    [commands] = [action.choices for action in build_parser()[0]._actions if action.choices]
    for name, parser in commands.items():
        assert f"| `{name}" in page("command-line")
        for option in set(re.findall(r"--[a-z-]+", parser.format_usage())):
            assert re.search(rf"{option}\b", page("command-line")), (name, option)
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("matrixapp/**/*.py"))
    listed = set(re.findall(r"^\| `([A-Z_]+)` \|", page("running"), re.M))
    assert listed == set(re.findall(r'environ\.get\("(\w+)"', source))
    paths = api.get_openapi_schema(path_prefix="")["paths"]
    calls = {(method.upper(), path.strip("/")) for path, methods in paths.items() for method in methods}
    assert calls == set(re.findall(r"^\| `([A-Z]+) /([^?`]+)", page("api"), re.M))


def test_the_stated_sizes_are_the_real_ones():
    stated = re.findall(r"\| ([\d,]+)( MB)? \|", page("sizes"))
    assert [int(figure.replace(",", "")) * (2**20 if unit else 1) for figure, unit in stated] == [
        *(settings.UPLOAD_LIMIT_BYTES, cells.MOST_BYTES, cells.MOST_UNPACKED_BYTES),
        *(
            cells.MOST_ROWS,
            cells.MOST_COLUMNS,
            cells.MOST_CELLS,
            cells.MOST_CELLS_IN_ALL,
            settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
        ),
        *(
            sizes.MOST_OBJECTS,
            sizes.MOST_MOVES,
            sizes.MOST_PERIODS,
            sizes.MOST_MEMBERS,
            MOST_NAMES,
            sizes.MOST_SPREAD,
            MOST_RESOURCES,
            MOST_BLANKS,
            sizes.LONGEST_NAME,
            exact.DIGITS,
        ),
        *(lifecycle.LONGEST_SECONDS, lifecycle.MOST_ACTIVE, settings.AXES_FAILURE_LIMIT),
        *(sizes.MOST_POINTS, sizes.MOST_POINTS_EXPORTED, sizes.MOST_POINTS_LISTED),
        *(sizes.MOST_TIMES, sizes.MOST_SHARED_TIMES, sizes.MOST_OFFERS),
        *(sizes.MOST_BUNDLES, sizes.MOST_BUNDLES_AT_ONCE),
    ]
