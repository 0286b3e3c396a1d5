"""The report on a study with periods."""

import itertools
import re
from decimal import Decimal

import pytest
from msgspec.structs import replace
from pptx.enum.shapes import MSO_SHAPE_TYPE

from matrixapp.charts.portfolio import portfolio_diagram
from matrixapp.reports.asking import complete
from matrixapp.reports.drawing.scene import Box, Text
from matrixapp.reports.formats import FORMATS, write_report
from matrixapp.reports.story.periods import cash_flow, roadmap, steps, yearly
from matrixapp.reports.story.telling import tell
from matrixapp.study.format.examples import example
from matrixapp.study.periods.pins import Pin
from matrixapp.study.schema import Limit, Move, Period, Remark, Step
from tests.matrixapp.reports.test_formats import TEXT_FORMATS, sheets, words
from tests.matrixapp.reports.test_slides import assert_that_nothing_overflows
from tests.support.lists import MATRIX_WORDS
from tests.support.reports import NAMES, deck_of, report_on, texts_of
from tests.support.studies import solved, study_of
from tests.support.templates import NARROW, template
from tests.support.timing import small_study

ESPRESSO = "Bean-to-cup espresso"


@pytest.fixture(scope="module")
def appliances():
    return report_on(example("appliances"))


def chapters(report):
    return {each.topic: each for each in tell(report).chapters}


def plain(text):
    return " ".join(text.split())


def projects(count, name=NAMES["short"], periods=("2027", "2028", "2029"), **changed):
    """Each costs 1,000,000, and every third takes two periods. Up to 40 are affordable in each period."""
    names = [name("Project", k) for k in range(count)]
    two_halves = {"cost": 500_000, "later": [{"cost": 500_000}]}
    moves = [
        {"object": each, "to": "Done", "value": 100 + k, "cost": 1_000_000}
        | (two_halves if k % 3 == 2 else {})
        for k, each in enumerate(names)
    ]
    budget = dict.fromkeys(periods, min(count // 3 + 1, 40) * 1_000_000)
    return study_of(
        {
            "format": 1,
            "name": "Capital programme",
            "kind": "selection",
            "currency": "€",
            "noun": {"one": "project", "many": "projects"},
            "areas": [{"name": "Done"}],
            "objects": [{"name": each} for each in names],
            "moves": moves,
            "limits": [{"name": "Budget", "measure": "cost", "max": budget}],
            "periods": [{"name": each} for each in periods],
        }
        | changed
    )


def test_each_title_is_true_of_the_periods(appliances):
    assert {topic: plain(each.title) for topic, each in chapters(appliances).items()} | {
        "The decision": ""
    } == {
        "The decision": "",
        "Today": "Today 1 of 9 products is in Stars, and 2 are in Dogs",
        "The plan": "With the plan, 6 products are in Cash cows by the end of 2031, against 3 today",
        "The roadmap": "Start with 2 steps in 2027; 2 more follow, and all end by 2030",
        "Year by year": "Net spending peaks in 2028 at €1.94 m; "
        "in 2031 the score is 914, against 621 doing nothing",
        "Cash flow": "Income of €7.47 m pays for 72% of the €10.3 m spent in 5 years",
        "What to do": f"Take 4 steps, for €8.05 m; the dearest is for {ESPRESSO}, at €5.1 m",
        "What more money buys": "Another €214 k in each year would raise the score from 4,506 to 4,608",
        "What holds it back": "The budget holds the plan back; with no limits the score could reach 5,018",
        "The risks": "The plan can absorb an overrun of 4% before it breaks the budget by the end of 2030; "
        "one lost income could break it",
    }


def test_the_score_is_set_against_doing_nothing_and_the_cost_against_all_budgets(appliances):
    score, cost, *_ = chapters(appliances)["The decision"].numbers
    assert score[:3] == ("Score over 5 years", "4,506", "against 3,687 by doing nothing")
    assert (*map(plain, cost[:3]), cost.filled) == ("Net cost", "€2.85 m", "of a budget of €6 m", 47)


def test_a_limit_is_loosened_in_the_year_of_its_row(appliances):
    limits, undone = chapters(appliances)["What holds it back"].tables
    reliefs = {row[0]: plain(row[-1]) for row in limits.rows}
    assert reliefs["Investment budget in 2027"] == "€422 k more in 2027 would add 90"
    assert reliefs["Investment budget by the end of 2031"] == "No gain"
    assert undone.rows == [["Multicookers", "To Stars", 220, 4_260_000]]


def test_budgets_that_differ_are_raised_in_the_fullest_year():
    study = projects(
        3, limits=[{"name": "Budget", "measure": "cost", "max": {"2027": 10**6, "2028": 1_200_000}}]
    )
    more = chapters(report_on(study))["What more money buys"]
    assert plain(more.title).startswith("Another €500 k in 2027 would raise the value")
    assert more.tables[0].header[0] == "Budget in 2027 (€)"
    assert chapters(report_on(study))["The decision"].numbers[1].detail == "in total"  # 2029 has no budget


def test_the_roadmap_slide_has_a_shape_across_the_years_of_each_step(appliances):
    slide = deck_of(appliances).slides[4]
    assert MSO_SHAPE_TYPE.PICTURE not in {shape.shape_type for shape in slide.shapes}

    def middle(words):
        [shape] = [
            each for each in slide.shapes if each.has_text_frame and words(plain(each.text_frame.text))
        ]
        return shape.left + shape.width / 2, shape.top + shape.height / 2

    x, y = middle(lambda text: text == "Question marks → Stars €5.1 m")
    first, second = (middle(year.__eq__)[0] for year in ("2028", "2029"))
    assert (x, y) == pytest.approx(((first + second) / 2, middle(ESPRESSO.__eq__)[1]), abs=9525)
    bars = [each for each in slide.shapes if each.shape_type == MSO_SHAPE_TYPE.AUTO_SHAPE]
    bar = [
        each for each in bars if each.left < x < each.left + each.width and 0 < y - each.top < each.height
    ][-1]
    assert bar.width == pytest.approx(2 * (second - first), rel=0.03)
    assert list(map(plain, texts_of(slide))).count("→ Cash cows") == 2  # by drift


def test_the_page_and_the_picture_have_the_roadmap_and_the_years(appliances):
    for format in ("html", "svg"):
        text = plain(words(appliances, format))
        assert "The risks" in text  # the last of nine findings
        assert all(
            each in text for each in ("Question marks → Stars", "€5.1 m", "Carried in", "−1.54 m", "621")
        )


def test_the_spreadsheet_has_the_cash_flow(appliances):
    _, header, *rows = sheets(appliances)["Cash flow"]
    assert header == [
        *("Year", "Budget", "Carried in", "Moves", "Actions", "Running costs", "Income", "Net cost", "Left")
    ]
    assert rows[1] == ["2028", 1_200_000, 1_242_000, 3_000_000, 0, 249_000, -1_312_000, 1_937_000, 505_000]
    assert rows[-1] == ["Total", 6_000_000, "", 8_500_000, 0, 1_824_000, -7_474_000, 2_850_000, ""]


def test_the_spreadsheet_has_steps_areas_and_limits_by_period(appliances):
    book = sheets(appliances)
    step, way = (next(row for row in book[name] if row[0] == ESPRESSO) for name in ("Steps", "Plan"))
    assert step[1:] == ["Question marks → Stars", "2028", "2029", 5_100_000, "", 3_000_000, 2_100_000, "", ""]
    assert way[2:10] == [*["Question marks"] * 3, "Stars", "Stars", "Cash cows", 384, 896]
    assert book["Limits"][2:4] == [
        ["Investment budget", "2027", "That year", "", -42_000, "", 1_200_000],
        ["Investment budget", "2028", "Running total", "", 1_895_000, "", 2_400_000],
    ]
    assert book["Score by year"][-1][4:] == [3687, 4506, 819]


def test_a_project_is_not_started_then_under_way_then_done():
    study = projects(3)
    study.moves[2].earliest = "2028"
    assert sheets(report_on(study, asking=False))["Plan"][4][2:6] == [
        *["Not started"] * 2,
        "Under way",
        "Done",
    ]


def test_differences_from_the_accepted_roadmap_are_listed():
    study = example("appliances")
    taken = solved(study).steps
    accepted = [replace(each, period="2027") if each.object == ESPRESSO else each for each in taken]
    report = report_on(
        replace(study, accepted=[*accepted, Step("Multicookers", "Stars", period="2029")]), asking=False
    )
    changed = chapters(report)["What has changed"]
    assert changed.title == "2 steps differ from the accepted roadmap"
    assert [row[1:] for row in changed.tables[0].rows] == [
        ["Dropped", "Was in 2029"],
        ["Later", "In 2028 instead of in 2027"],
    ]
    assert all("In 2028 instead of in 2027" in words(report, each) for each in ("pptx", "html", "xlsx"))
    same = chapters(report_on(replace(study, accepted=taken), asking=False))
    assert "What has changed" not in same
    assert same["The decision"].tables[0].rows[0][1] == "No step differs from the accepted roadmap"


def test_after_a_review_today_is_the_end_of_that_year():
    study = replace(example("appliances"), account=[Remark("Reviewed.", source="Review of 2026")])
    assumed = dict(tell(report_on(study, asking=False)).assumptions.tables[0].rows)
    assert assumed["Review"].startswith("Today is the end of 2026")


def test_a_pin_is_told_as_a_pin_and_not_as_a_limit():
    study, name = example("appliances"), f"{ESPRESSO} must reach Stars in 2030"
    report = report_on(replace(study, limits=[*study.limits, Pin(ESPRESSO, "2030", "Stars").limit(name)]))
    told, assumed = chapters(report), tell(report).assumptions
    assert [row[:2] for row in told["What to do"].tables[0].rows if "pinned" in row[1]] == [
        [ESPRESSO, "2029 to 2030, pinned"]
    ]
    assert told["What holds it back"].title.startswith("The budget and 1 pin hold the plan back")
    assert [name, "", "Pinned", "Lifting this pin would add 28"] in told["What holds it back"].tables[0].rows
    assert assumed.title.endswith("9 products, 1 limit and 1 pin")
    assert dict(assumed.tables[0].rows)["Pins"] == f"{name}."
    assert "Pinned" in texts_of(deck_of(report).slides[4])


def test_a_weighted_sum_says_so_and_a_year_is_not_weighted():
    study = replace(projects(3), periods=[Period("2027"), Period("2028", 0), Period("2029", 2)])
    told = chapters(report_on(study, asking=False))
    assert told["The decision"].numbers[0][:2] == ("Weighted value over 3 years", "807")
    assert plain(told["Year by year"].title).endswith("the value grows from 201 in 2027 to 303 in 2029")


def test_a_project_is_drawn_once_though_it_has_many_starts():
    report = report_on(projects(5), asking=False)
    diagram = portfolio_diagram(report.options, report.played)
    assert (len(diagram.marks), diagram.crowd) == (5, [])


@pytest.mark.parametrize(("count", "slides"), [(14, 1), (15, 2), (42, 3), (100, 3)])
def test_a_long_roadmap_is_continued_and_then_summed_up(count, slides):
    report = report_on(projects(count, limits=[]), asking=False)
    scenes = [figure.draw(900, 420) for figure in roadmap.figures(report)]
    texts = [plain(shape.text) for scene in scenes for shape in scene.shapes if isinstance(shape, Text)]
    named = sum(text.startswith("Project ") for text in texts)
    starting = sum(int(found[1]) for text in texts if (found := re.match(r"(\d+) projects\b", text)))
    assert (len(scenes), named, named + starting) == (slides, min(count, 41 if count > 42 else 42), count)
    assert ("59 more projects, none dearer" in texts) == (count == 100)


def test_hundreds_of_steps_are_counted_by_kind_and_listed_dearest_first():
    study = example("appliances")
    dogs = [replace(study.objects[-1], name=f"Dog {k}") for k in range(100)]
    moves = [
        Move(dog.name, "Stars" if k % 4 else "Cash cows", 1000 * (k + 1), earliest="2028")
        for k, dog in enumerate(dogs)
    ]
    report = report_on(replace(study, objects=dogs, moves=moves, limits=[]), asking=False)
    kinds, dearest = (
        [plain(each.text) for each in figure.draw(900, 420).shapes if isinstance(each, Text)]
        for figure in roadmap.figures(report)
    )
    assert {"Dogs → Stars", "75 steps €3.83 m", "Dogs → Cash cows", "25 steps €1.23 m"} <= set(kinds)
    assert {text for text in dearest if text.startswith("Dog ")} == {f"Dog {k}" for k in range(87, 100)}
    listed = chapters(report)["What to do"].tables[0]
    assert (listed.rows[0][0], len(listed.rows), listed.total[-1]) == ("Dog 99", 100, 5_050_000)


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_a_list_has_no_words_of_a_matrix(format):
    text = words(report_on(projects(5)), format)
    text = re.sub(r"<style>.*</style>|<[^>]*>", " ", text, flags=re.DOTALL)
    assert not MATRIX_WORDS.findall(text)
    assert "score" not in text.lower()


def assert_legible(scene):
    boxes = [shape.box for shape in scene.shapes if isinstance(shape, Text) and not shape.turned]
    room = Box(-0.5, -0.5, scene.width + 1, scene.height + 1)
    assert all(room.holds(box.x, box.y) and room.holds(box.right, box.bottom) for box in boxes)
    smaller = [Box(box.x + 0.5, box.y + 0.5, box.width - 1, box.height - 1) for box in boxes]
    assert not any(first.overlaps(second) for first, second in itertools.combinations(smaller, 2))


@pytest.mark.parametrize(("name", "count"), list(zip(NAMES, (60, 2, 5, 9, 3, 24), strict=True)))
def test_nothing_overflows_with_any_names_or_number_of_periods(name, count):
    periods = [NAMES[name]("Year", k) for k in range(count)]
    look = template(size=NARROW) if count % 2 else None
    study = projects(16, NAMES[name], periods)
    report = report_on(study, asking=False, template=look)
    assert_that_nothing_overflows(deck_of(report))
    for figure in [*roadmap.figures(report), yearly.figure(report)]:
        assert_legible(figure.draw(800, figure.height_on_paper))


def test_a_bonus_says_when_it_holds():
    years = [Period("2027"), Period("2028", Decimal("0.5"))]
    only_later = Limit("Budget", "cost", max={"2027": 0, "2028": 228_000})
    northfield = example("northfield")
    study = replace(northfield, periods=years, limits=[only_later], actions=northfield.actions[:3])
    [row] = chapters(report_on(study, asking=False))["Bonuses"].tables[0].rows
    assert row[2:] == ["2028", 1, 60_000]


@pytest.mark.parametrize("seed", range(10))
def test_every_form_is_written_and_its_totals_are_the_plans(seed):
    study = next(
        each for each in map(small_study, itertools.count(50 * seed)) if solved(each).plan is not None
    )
    report = report_on(study)
    for format in FORMATS:
        assert write_report(report, format)
    if report.curve:
        assert write_report(report, "svg", "frontier")
    assert_that_nothing_overflows(deck_of(report))
    flow, costs = cash_flow.table(report), [each.cost for each in report.result.roadmap]
    net = flow.header.index("Net cost" if any(each.income for each in report.roadmap.cash) else "Cost")
    first = flow.header.index("Moves")
    assert [sum(row[first:net]) for row in flow.rows] == [row[net] for row in flow.rows] == costs
    if (by_period := steps.by_period(report)).rows:
        assert by_period.total[-len(costs) - 1 :] == [report.cost, *costs]
    idle, value, cost = sheets(report)["Plan"][-1][-3:]
    assert (value, cost, value - idle) == pytest.approx(
        list(map(float, (report.value, report.cost, report.gain)))
    )


def test_level_spending_has_no_peak():
    study = projects(2, periods=("2027", "2028"))
    study.moves[1].cost = 990_000
    title = chapters(report_on(study, asking=False))["Year by year"].title
    assert plain(title).startswith("Spending is €990 k to €1 m a year")


def test_the_keys_say_only_what_is_drawn(appliances):
    def texts(figure):
        return {plain(each.text) for each in figure.draw(900, 420).shapes if isinstance(each, Text)}

    study = projects(3)
    study.objects[0].required = True
    listed = report_on(study, asking=False)
    assert {"Spent, less income", "Doing nothing"} <= texts(yearly.figure(appliances))
    assert {"Spent", "Doing nothing"} & texts(yearly.figure(listed)) == {"Spent"}
    assert yearly.chapter(listed).notes == []
    assert "Each project, with its whole cost" in texts(roadmap.figures(listed)[0])


@pytest.mark.parametrize(
    ("kept", "is_told"),
    [
        (lambda points: [points[0], points[-1]], False),
        (lambda points: points[-5:], False),
        (lambda points: points[::2], True),
    ],
    ids=["its ends", "its top", "even"],
)
def test_a_sample_that_never_came_near_the_budget_is_left_out(appliances, kept, is_told):
    whole = appliances.curve.frontier
    report = report_on(appliances.study, asking=False)
    complete(report, lambda questions: [replace(whole, points=kept(whole.points), exact=False)])
    assert ("What more money buys" in chapters(report)) == is_told
