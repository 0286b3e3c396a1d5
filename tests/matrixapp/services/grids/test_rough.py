"""Ranges, words and margins in cells, tables and files."""

from datetime import date
from decimal import Decimal

import pytest

from matrixapp.reports.content import Report
from matrixapp.reports.formats import FORMATS, write_report
from matrixapp.reports.story.telling import tell
from matrixapp.services.grids.cells import Edit
from matrixapp.services.grids.default_costs import edit_defaults
from matrixapp.services.grids.moves import MoveGrid, edit_moves
from matrixapp.services.grids.words import edit_words, suggest_words
from matrixapp.services.matrix.drafts import draft_of
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.sheets.cells import Findings
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.importing import Settings, propose
from matrixapp.study.errors import StudyError
from matrixapp.study.model.options import Options
from matrixapp.study.uncertain import typed_amount
from tests.support.oracle import Oracle
from tests.support.studies import rough_study, solved, university, university_data

WORDS = {"Medium": [1, 2, 3]}


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("30/40/70", [30, 40, 70]),
        ("-5 / 0,5 / 1 000", [-5, Decimal("0.5"), 1000]),
        ("40 ±20%", [32, 40, 48]),
        ("-40+/-10%", [-44, -40, -36]),
        ("40 +- 5", [35, 40, 45]),
        ("medium", "Medium"),
        ("12", 12),
    ],
)
def test_amounts_as_they_are_typed(text, amount):
    assert typed_amount(text, WORDS) == amount


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("40/30/70", "out of order"),
        ("40 ±-5", "out of order"),
        ("30/40", "not a range"),
        ("1/x/3", "not a number"),
        ("medum", "Did you mean “Medium”"),
    ],
)
def test_a_bad_amount_says_why(text, cause):
    with pytest.raises(StudyError, match=cause):
        typed_amount(text, WORDS)


@pytest.mark.parametrize("seed", range(15))
def test_a_rough_study_is_stored_with_its_meaning(owner, seed):
    study = rough_study(seed)
    stored = load_study(create_study(owner=owner, content=study))
    assert (stored.words, stored.matrix, stored.confidence) == (study.words, study.matrix, study.confidence)
    assert Oracle(stored).ranking() == Oracle(study).ranking()


def test_words_and_ranges_in_the_grids(scenario):
    study = scenario.study
    item, (low, *_, top) = study.object_set.get(name="W2"), [str(area.pk) for area in study.areas.all()]
    suggest_words(scenario=scenario)
    edits = [
        Edit(str(item.pk), top, "HIGH"),
        Edit(str(item.pk), "out", "huge"),
        Edit(str(item.pk), low, "3/2/1"),
    ]
    outcome = edit_moves(scenario=scenario, sheet="cost", edits=edits)
    assert [fault.column for fault in outcome.faults] == ["out", low]
    word = str(study.words.get(name="high").pk)
    assert "used in 1 cell" in edit_words(study=study, edits=[Edit(word, "delete", "")]).faults[0].message
    edit_words(study=study, edits=[Edit(word, "name", "dear"), Edit(word, "amount", "50 ±10%")])
    assert next(m.cost for m in load_study(scenario).moves if (m.object, m.to) == ("W2", "Area 4")) == "dear"
    assert edit_words(study=study, edits=[Edit("new", "name", "x"), Edit("new", "amount", "1")]).faults
    edit_defaults(study=study, amount="cost", edits=[Edit(low, "out", "dear")])
    edit_defaults(study=study, amount="cost_per_size", edits=[Edit(low, "out", "1/2/4")])
    assert MoveGrid(scenario, "cost", [item.pk]).cell(item, None).hint == "default 46/52/59"


def test_an_imported_table_takes_ranges_and_words_and_names_a_bad_cell():
    def imported(*rows):
        findings, into = Findings(), university(words=[{"name": "low", "amount": [1, 2, 3]}])
        return propose(
            read_sheets("\n".join(["Name;Area 3;Area 4", *rows]).encode(), findings),
            findings,
            Settings(),
            into,
        )

    moves = imported("W1;1,5/2/1.000,5;Low", "W2;40 ±20%;x").merged.moves
    assert [m.cost if m.allowed else "x" for m in moves] == [
        [Decimal("1.5"), 2, Decimal("1000.5")],
        "low",
        [32, 40, 48],
        "x",
    ]
    faults = imported("W1;7/2/3;lots").findings.faults
    assert [fault[:45] for fault in faults] == [
        "Row 2, column B (Area 3): 7/2/3 is out of ord",
        "Row 2, column C (Area 4): “lots” is not a num",
    ]


def test_margins_may_not_overlap_or_be_negative(scenario):
    draft = draft_of(scenario)
    draft.add_band(axis := draft.axes[0])
    axis.bands[1].margin, axis.bands[2].margin, draft.axes[1].bands[1].margin = "50", "31", "-1"
    assert sorted(fault[:11] for fault in draft.faults().values()) == ["A margin ca", "It overlaps"]


def test_only_a_rough_studys_report_has_a_section_on_risk():
    data = university_data()
    data["moves"][7]["cost"], data["matrix"]["x"]["margins"] = [20, 25, 125], [15]
    plain, rough = (
        Report(Options(study), solved(study), date(2027, 1, 5))
        for study in (university(), university(**data))
    )
    assert b"Risk" not in write_report(plain, "html")
    [risks] = [each for each in tell(rough).chapters if each.topic == "The risks"]
    assert risks.tables[0].rows[0] == ["Total budget", 40, 45, 145, "at most 120", "6%"]
    assert b"Chance of breaking it" in write_report(rough, "html")
    assert all(write_report(rough, format) for format in FORMATS)
