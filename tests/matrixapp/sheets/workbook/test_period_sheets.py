import random
from decimal import Decimal

import pytest
from msgspec import UNSET

from matrixapp.sheets.cells import Findings, Percent
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import read_study, to_json
from matrixapp.study.periods.pins import Pin, pin_of
from matrixapp.study.schema import Adds, Limit, Period, Phase, Resource, Step, Word
from tests.matrixapp.sheets.workbook.test_workbook import HOSTILE, assert_survives, edited
from tests.support.acting import acting_study, campus
from tests.support.studies import take_or_leave, university

YEARS = ["2027", "2028", "2029", "2030"]


def with_periods(seed):
    """It draws on every key that speaks of periods."""
    draw, study = random.Random(seed), open_study(export_study(acting_study(seed), "xlsx"))
    names = YEARS[: draw.randint(1, 4)]
    weights = [1, 0, Decimal("0.9"), Decimal("0.907029478458049886621")]
    study.periods = [Period(name, draw.choice(weights)) for name in names]
    study.words = [Word("dear", [5, 6, 9])]

    def amount():
        return draw.choice([0, 7, Decimal("-1.25"), [1, 2, 5], [-3, -2, 0], "dear", 10**19 + 1])

    def phase():
        return Phase(amount(), draw.choice([{}, {"staff": amount()}]))

    for item in [*study.moves, *study.actions]:
        first, last = sorted(draw.choices(names, k=2))
        item.earliest, item.latest = draw.choice([first, None]), draw.choice([last, None])
    for move in study.moves:
        move.later = [phase() for _ in range(draw.randrange(len(names)))] or None
    ratings = {each.name: draw.choice([0, Decimal("-0.5")]) for each in study.criteria()[1:]}
    for item in study.objects:
        item.drift = draw.choice([None, Adds(), Adds(y=-2), Adds(Decimal("0.1"), 0, ratings)])
    for limit in study.limits:
        every = draw.random() < 0.5
        for side in ("min", "max"):
            if getattr(limit, side) is not None and draw.random() < 0.7:
                setattr(limit, side, {name: draw.randint(0, 9) for name in (names if every else names[-1:])})
        limit.carry_over = every and limit.is_by_period and draw.random() < 0.5
    for rule in study.rules:
        rule.before = True
    steps = [Step("P", to, period=names[0]) for to in (None, study.areas[0].name)]
    steps += [Step(owner, UNSET, "Act 0", 2, names[-1]) for owner in ("P", None)]
    study.accepted = draw.choice([None, [], steps])
    return study


@pytest.mark.parametrize("seed", range(40))
def test_a_study_with_periods_goes_through_the_workbook_and_back(seed):
    assert_survives(with_periods(seed))


@pytest.mark.parametrize("name", [*HOSTILE, "Limit", "Bound", "Bound: x", "by period", "-", "007"], ids=repr)
def test_a_period_may_have_any_name(name):
    study = with_periods(2)
    study.limits.append(Limit("First", "cost", max={"2027": 1}))
    study.actions[0].earliest = "2027"
    study.accepted = [Step("P", None, period="2027")]
    assert_survives(read_study(to_json(study).replace(b'"2027"', to_json(name))))


def test_a_study_without_periods_gets_nothing_of_them():
    sheets = read_sheets(export_study(campus(), "xlsx"), Findings())
    assert not {"Periods", "Limits by period", "Timing", "Later uses", "Drift"} & {
        each.name for each in sheets
    }
    headers = {cell for each in sheets for cell in each.rows[1]}
    assert not {"Carry over", "Second comes first", "Earliest", "Latest"} & headers


def test_a_users_own_sheets_of_those_names_are_left_alone():
    notes = {"Timing": [["Ask Jo"]], "Periods": [["Name", "Ends"], ["Spring", "May"]]}
    assert open_study(edited(university(), None, lambda sheets: sheets.update(notes))).periods == []


def projects():
    study = take_or_leave([("Roof", 5, 9), ("Lab", 4, 7)], 6)
    study.periods = [Period(name) for name in YEARS[:3]]
    study.resources = [Resource("Staff")]
    study.limits[0].max = dict.fromkeys(YEARS[:3], 6)
    return study


def with_rows(study, rows):
    """Those take the place of what the sheets have below their headers."""

    def change(sheets):
        for name, given in rows.items():
            sheets[name][2:] = given

    return open_study(edited(study, None, change))


POT = projects().areas[0].name


def test_pins_come_back_as_pins():
    study = with_periods(2)
    pins = [Pin("P", "2027", to) for to in (None, study.areas[0].name)]
    pins += [Pin(owner, "2027", action="Act 0", times=2) for owner in ("P", None)]
    study.limits = [pin.limit(f"Pin {k}") for k, pin in enumerate(pins)]
    assert list(map(pin_of, open_study(export_study(study, "xlsx")).limits)) == pins


def test_cells_as_people_type_them():
    study = with_rows(
        projects(),
        {
            "Periods": [[2027], [2028, Percent(90)], [2029, "0,8"]],
            "Timing": [["roof", POT, 2028, "", "1/2/4"], ["Lab", POT, "", 2027, "-", 3]],
            "Later uses": [["Roof", POT, "staff", 2]],
            "Limits by period": [["budget", "at most", 1, "", 3]],
        },
    )
    assert study.periods == [Period("2027"), Period("2028", Decimal("0.9")), Period("2029", Decimal("0.8"))]
    assert [(move.earliest, move.latest, move.later) for move in study.moves] == [
        ("2028", None, [Phase([1, 2, 4], {"Staff": 2})]),
        (None, "2027", [Phase(), Phase(3)]),
    ]
    assert study.limits[0].max == {"2027": 1, "2029": 3}


@pytest.mark.parametrize(
    ("sheet", "rows", "said"),
    [
        ("Periods", [[2027], [2028], [2029], [2029]], "“Periods”, row 6, column A .*here twice"),
        ("Periods", [[2027], [2028], [2029, -1]], "row 5, column B .*negative"),
        ("Periods", [[2027], [2028]], "“Limits by period”, row 2, column E .*no period “2029”"),
        ("Timing", [["Roof", POT, 2031]], "“Timing”, row 3, column C .*no period “2031”"),
        ("Timing", [["Roof", POT, 2029, 2028]], "column D .*before the earliest start"),
        ("Timing", [["Roof", POT, "", "", "lots"]], "column E .*not a number"),
        ("Timing", [["Roof", POT, 2028], ["Roof", POT, 2029]], "row 4.*here twice"),
        ("Timing", [["Roof", "", 2028]], "column B .*empty"),
        ("Move costs", [], "“Timing”, row 3.*no cost for its first period"),
        ("Later uses", [["Roof", POT, "Stuff", 1]], "no resource “Stuff”"),
        ("Limits by period", [], "“Limits”, row 3, column D .*no numbers for this bound"),
        ("Limits by period", [["Budget", "At most", 1, "x", 3]], "row 3, column D .*not a number"),
        ("Limits", [["Budget", "cost", "", 9]], "also has one number"),
    ],
)
def test_a_bad_cell_is_named(sheet, rows, said):
    study = projects()
    study.moves[0].earliest, study.moves[0].value = "2028", None
    with pytest.raises(StudyError, match=said):
        with_rows(study, {sheet: rows})


def test_carrying_over_needs_every_period():
    study = projects()
    study.limits[0].carry_over = True
    with pytest.raises(StudyError, match=r"row 3.*needs a number for “2028” too"):
        with_rows(study, {"Limits by period": [["Budget", "At most", 1, "", 3]]})


def test_a_lost_sheet_is_noticed():
    with pytest.raises(StudyError, match="no sheet “Timing”"):
        open_study(edited(projects(), None, lambda sheets: sheets.pop("Timing")))
