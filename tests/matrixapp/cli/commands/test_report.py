import io

import pytest
from pptx import Presentation

import stratmatrix
from matrixapp.cli.main import main
from tests.support.reports import texts_of
from tests.support.studies import UNIVERSITY, university
from tests.support.templates import FOOTER, NARROW, template

FILE = str(UNIVERSITY)


def assert_whole_and_in_the_template(content):
    deck = Presentation(io.BytesIO(content))
    assert deck.slides[5].shapes.title.text == "More money alone would not raise the score"
    assert (deck.slide_width, FOOTER in texts_of(deck.slides[5])) == (NARROW[0], True)


@pytest.fixture
def house(tmp_path):
    path = tmp_path / "house.potx"
    path.write_bytes(template(size=NARROW, potx=True))
    return path


def test_the_command_writes_the_whole_story_in_a_template(tmp_path, house):
    assert main(["report", FILE, "-o", str(tmp_path / "board.pptx"), "--template", str(house)]) == 0
    assert_whole_and_in_the_template((tmp_path / "board.pptx").read_bytes())


def test_python_does_so_from_a_path_or_from_bytes(house):
    for given in (house, house.read_bytes()):
        assert_whole_and_in_the_template(stratmatrix.report(stratmatrix.load(FILE), template=given))


@pytest.mark.parametrize(
    ("output", "given", "cause"),
    [
        ("board.pptx", "missing.potx", "Cannot read"),
        ("board.pptx", FILE, "not a PowerPoint file"),
        ("board.html", "house.potx", "A template is for slides"),
        ("house.potx", "house.potx", "is the template itself"),
    ],
)
def test_a_template_that_cannot_serve_exits_2_and_nothing_is_written(house, capsys, output, given, cause):
    folder, before = house.parent, house.read_bytes()
    words = ["-o", str(folder / output), "--template", str(folder / given)]
    assert main(["report", FILE, *words, *(["--format", "pptx"] if output == given else [])]) == 2
    assert cause in capsys.readouterr().err
    assert (list(folder.iterdir()), house.read_bytes()) == ([house], before)


def test_python_names_what_is_wrong():
    with pytest.raises(stratmatrix.StudyError, match="one of html, pptx"):
        stratmatrix.report(university(), "pdf")
    stuck = university(limits=[{"name": "Ambition", "measure": "value", "min": 999}])
    with pytest.raises(stratmatrix.StudyError, match="No plan keeps every limit"):
        stratmatrix.report(stuck)
