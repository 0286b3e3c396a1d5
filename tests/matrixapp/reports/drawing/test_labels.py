"""Every object of a crowded chart can be identified, and no text overlaps other text or is cut."""

import math
import random
from collections import Counter
from datetime import date
from decimal import Decimal
from itertools import product

import pytest

from matrixapp.charts.matrix import matrix_diagram
from matrixapp.charts.portfolio import portfolio_diagram
from matrixapp.reports.content import Report
from matrixapp.reports.drawing.charts import frontier_scene, portfolio_scene
from matrixapp.reports.drawing.diagram import draw_page, draw_report
from matrixapp.reports.drawing.scene import Box
from matrixapp.study.format.examples import example
from matrixapp.study.matrix.presets import PRESETS
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Object
from tests.support.crowds import crowded_matrix, long_name
from tests.support.legibility import Reader, points_along
from tests.support.reports import report_on
from tests.support.studies import solved, take_or_leave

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
    check_numbers(reader, study)
    check_names_are_at_home(reader)
    return reader


def check_names_are_at_home(reader):
    """The middle of a name is in its marker's cell. A few may stray if that spares the chart its numbers."""
    cells = [shape for shape in reader.scene.shapes if isinstance(shape, Box) and shape.opacity == 1]
    spots = Counter((dot.x, dot.y) for dot in reader.markers)
    strays = []
    for label in reader.labels if cells else ():
        own = [dot for dot in reader.markers if dot.name == label.name]
        if all(spots[dot.x, dot.y] == 1 for dot in own):
            homes = [cell for cell, dot in product(cells, own) if cell.holds(dot.x, dot.y)]
            middle = label.box.x + label.box.width / 2, label.y
            if not any(home.holds(*middle) for home in homes):
                strays.append(label)
    is_numbered = any(sign.text.isdigit() for sign, _ in reader.key)
    assert len(strays) <= (0 if is_numbered else 4), strays


def check_numbers(reader, study):
    for sign, entry in reader.key:
        if sign.text.isdigit():
            assert study.objects[int(sign.text) - 1].name == entry.name


@pytest.mark.parametrize("seed", [*range(24), 31, 83, 166, 262])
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


def dairy(*objects):
    study = PRESETS["bcg"].study("Dairy")
    study.objects = list(objects)
    return study


def page_of(study, plan=None, size=(720, 500)):
    return draw_page(matrix_diagram(study, plan), "both", *size, crowded=False).scene


def test_the_same_chart_is_always_drawn_the_same():
    study, plan = crowded_matrix(3, 25)
    assert page_of(study, plan) == page_of(study, plan)


@pytest.mark.parametrize("key", ["university", "bcg", "ge"])
def test_an_example_has_room_for_every_name(key):
    study = example(key)
    assert read(page_of(study, solved(study).plan), study).key == []


def test_five_on_a_point_are_listed_beside_one_marker():
    names = [f"Wydział Elektroniki, Fotoniki i Mikrosystemów {k}" for k in range(5)]
    study = dairy(*(Object(name, 10, 20) for name in names), Object("Other", Decimal("0.1"), 0))
    reader = read(page_of(study), study)
    assert (len({(dot.x, dot.y) for dot in reader.markers}), reader.key) == (2, [])


def test_markers_that_are_set_apart_stay_in_their_area_and_say_so():
    study = dairy(*(Object(f"Yoghurt with a long name {k}", 1, 10) for k in range(30)))
    scene = page_of(study, size=(334, 420))
    reader = read(scene, study)
    [stars] = [shape for shape in scene.shapes if isinstance(shape, Box) and shape.fill == "#c1d9f3"]
    assert all(stars.holds(dot.x, dot.y) for dot in reader.markers)
    assert len({(dot.x, dot.y) for dot in reader.markers}) > 10
    assert reader.says("set slightly apart")


def test_a_short_name_is_the_label_unless_two_objects_share_it():
    study = dairy(
        Object("Faculty of Law", 5, 20, short_name="Law"),
        Object("Faculty of Fine Arts", Decimal("0.2"), 20, short_name="Arts"),
        Object("Faculty of Liberal Arts", Decimal("0.2"), 0, short_name="Arts"),
    )
    labels = {" ".join(label.lines) for label in Reader(page_of(study)).labels}
    assert labels == {"Law", "Faculty of Fine Arts", "Faculty of Liberal Arts"}


def test_the_key_has_the_whole_name_of_an_object_with_a_short_one():
    study = dairy(*(Object(f"Whole name {k}", 2, 20, short_name=f"Short name {k}") for k in range(60)))
    assert len(read(page_of(study, size=(334, 420)), study).key) == 60


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["Warehouse_Automation_" * 28, "W" * 590, "経営学研究科" * 90, "Long name " * 59]
)
def test_the_longest_names_are_whole_on_a_slide(name):
    study = take_or_leave([(f"{name}{k}", k, k) for k in range(12)], 0)
    read(draw_report(portfolio_diagram(Options(study)), "both", 640, 420, []), study)


def test_a_report_has_the_note_on_what_is_off_the_scale():
    study = dairy(Object("None sold", 0, 14), Object("Returned", Decimal("-0.5"), 12), Object("Milk", 40, -3))
    report = Report(Options(study), solved(study), date(2027, 1, 1))
    assert read(portfolio_scene(report, 640, 420), study).says(
        "so None sold and Returned are drawn at its low edge"
    )


def test_in_a_crowd_a_few_movers_are_named_and_many_are_counted():
    study = dairy(*(Object(f"Cheese {k}", Decimal(k + 30) / 400, k % 9) for k in range(200)))

    def reader(movers):
        plan = {item.name: "Stars" if k < movers else "Dogs" for k, item in enumerate(study.objects)}
        return Reader(draw_report(matrix_diagram(study, plan), "both", 900, 580, []))

    assert {text.name for text in reader(3).texts if text.name} == {"Cheese 0", "Cheese 1", "Cheese 2"}
    assert (len(reader(3).arrows), len(reader(77).arrows)) == (3, 1)
    assert "77" in [text.text for text in reader(77).texts]


def test_an_arrow_bows_round_a_marker_in_its_way():
    study = dairy(Object("Mover", Decimal("0.1"), 20), Object("In the way", Decimal("0.5"), 20))
    reader = Reader(page_of(study, {"Mover": "Stars", "In the way": "Question marks"}))
    [arrow], [dot] = reader.arrows, [dot for dot in reader.markers if dot.name == "In the way"]
    assert all(math.dist(point, (dot.x, dot.y)) > dot.radius for point in points_along(arrow))


@pytest.mark.parametrize("size", SLIDES)
def test_the_frontier_has_its_whole_title_and_no_overlap(size):
    study = take_or_leave([(f"P{k}", 1_234_567 * k, 3 + k) for k in range(1, 7)], 9_000_000)
    study.limits[0].name = "Development budget of the Faculty of Electrical Engineering, over three years"
    reader = Reader(frontier_scene(report_on(study).curve, *size))
    reader.check_nothing_overlaps()
    assert reader.says(study.limits[0].name)


def test_a_number_is_the_objects_place_in_the_list():
    study = dairy(Object("Milk", 5, 20), Object("Very long name " * 39, 5, 0), Object("Whey", 1, 15))
    assert [sign.text for sign, _ in read(page_of(study), study).key] == ["2"]


def test_a_zoom_keeps_the_numbers():
    study = dairy(Object("Whey", Decimal("0.1"), 15), Object("Very long name " * 39, 5, 0))
    diagram = matrix_diagram(study)
    diagram.across.high = 1
    reader = Reader(draw_page(diagram, "today", 720, 500, crowded=False).scene)
    assert [sign.text for sign, _ in reader.key] == ["2"]


def test_a_mover_in_a_crowd_keeps_its_number_however_long():
    study = dairy(*(Object(f"{'Cheese ' * 30}{k}", Decimal(k + 30) / 4000, k % 9) for k in range(1200)))
    plan = {item.name: "Dogs" if k % 550 else "Stars" for k, item in enumerate(study.objects)}
    reader = Reader(page_of(study, plan))
    reader.check_nothing_overlaps()
    assert [sign.text for sign, _ in reader.key] == ["1", "551", "1101"]
    for item in study.objects[::550]:
        reader.check_identifies(item.name)


def test_a_marker_that_is_shared_has_a_letter_and_takes_nobodys_number():
    study = dairy(*(Object(f"Yoghurt with a long name {k}", 1, 10) for k in range(60)))
    signs = Counter(sign.text for sign, _ in read(page_of(study, size=(334, 420)), study).key)
    shared = [sign for sign, count in signs.items() if count > 1]
    assert shared
    assert all(map(str.islower, shared))


@pytest.mark.parametrize("size", [(751, 516), (900, 580), (935, 420), (1200, 876)])
def test_an_arrow_is_plainly_clear_of_a_marker_just_before_its_end(size):
    study = PRESETS["ge"].study("Faculties")
    moves = {
        "Computing": ("2.6", "1.83", "Be selective"),
        "Arts": ("2.6", "3", "Be selective"),
        "Music": ("1.8", "3", "Be selective"),
        "Medicine": ("1.6", "2.5", "Be selective"),
        "Theology": ("2.4", "2.5", "Invest"),
        "Sociology": ("2.4", "2.34", "Be selective"),
    }
    study.objects = [Object(name, Decimal(x), Decimal(y)) for name, (x, y, _) in moves.items()]
    reader = read(page_of(study, {name: area for name, (_, _, area) in moves.items()}, size), study)
    staying = [dot for dot in reader.markers if dot.name == "Arts"]
    for arrow, dot in product(reader.arrows, staying):
        assert min(math.dist(point, (dot.x, dot.y)) for point in points_along(arrow)) > dot.radius + 3


@pytest.mark.parametrize(
    ("share", "growth", "note"),
    [
        ("10", 20, None),
        ("2", 20, "The horizontal scale differs from band to band."),
        ("10", 50, "The vertical scale differs from band to band."),
        ("2", 50, "Both scales differ from band to band."),
    ],
)
def test_a_note_says_which_scale_is_stretched_unevenly(share, growth, note):
    study = dairy(Object("Whey", Decimal("0.1"), 0), Object("Milk", Decimal(share), growth))
    report = Report(Options(study), solved(study), date(2027, 1, 1))
    for scene in (page_of(study), portfolio_scene(report, 640, 420)):
        notes = [text.text for text in read(scene, study).texts if "band to band" in text.text]
        assert notes == ([note] if note else [])
