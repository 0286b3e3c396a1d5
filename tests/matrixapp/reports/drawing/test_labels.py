"""Every object of a crowded chart can be identified, and no text overlaps other text or is cut."""

import random

import pytest

from matrixapp.charts.matrix import matrix_diagram
from matrixapp.charts.portfolio import portfolio_diagram
from matrixapp.reports.drawing.diagram import draw_page, draw_report
from matrixapp.study.model.options import Options
from tests.support.crowds import crowded_matrix, long_name
from tests.support.legibility import Reader
from tests.support.studies import take_or_leave

PAGES = [(334, 420), (575, 340), (720, 500), (1500, 860)]
SLIDES = [(640, 420), (935, 420), (900, 580), (300, 200)]


def scenes(diagram, seed):
    view = ("both", "today", "both", "plan", "both")[seed % 5]
    yield draw_page(diagram, view, *PAGES[seed % len(PAGES)], crowded=False).scene
    size = SLIDES[seed // 2 % len(SLIDES)]
    slide = draw_report(diagram, "both", *size, [(None, "A note under the chart.")])
    assert (slide.width, slide.height) == size
    yield slide


def read(scene, study):
    reader = Reader(scene)
    reader.check_nothing_overlaps()
    for item in study.objects:
        reader.check_identifies(item.name)
    return reader


@pytest.mark.parametrize("seed", range(30))
def test_no_label_of_a_crowded_matrix_overlaps_or_is_cut_or_missing(seed):
    study, plan = crowded_matrix(seed)
    diagram = matrix_diagram(study, plan)
    for scene in scenes(diagram, seed):
        reader = read(scene, study)
        axes = study.matrix.x, study.matrix.y
        titles = [caption.title for caption in diagram.captions] + [axis.name for axis in axes]
        for words in titles + [label for axis in axes for label in axis.labels or ()]:
            assert reader.says(words), words


@pytest.mark.parametrize("seed", range(12))
def test_nor_is_one_of_value_against_cost(seed):
    rng = random.Random(seed)
    amounts = [round(rng.lognormvariate(13, rng.choice([0.1, 2]))) for _ in range(rng.choice([4, 60]))]
    projects = [
        (long_name(rng, k, 4), rng.choice(amounts), rng.choice(amounts)) for k in range(rng.choice([9, 60]))
    ]
    study = take_or_leave(projects, 0)
    plan = {item.name: rng.choice([None, study.areas[0].name]) for item in study.objects}
    for scene in scenes(portfolio_diagram(Options(study), plan), seed):
        read(scene, study)
