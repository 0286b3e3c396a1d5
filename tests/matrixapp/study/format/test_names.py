"""The limit on names, wherever one comes from."""

import pytest
from django.urls import reverse

from matrixapp.cli.main import main
from matrixapp.questions.why import WhatIf
from matrixapp.services.grids.figures import save_indicator
from matrixapp.services.matrix.drafts import draft_of
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.study.derived.next_period import next_period
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import example
from matrixapp.study.format.files import read_frozen, read_study, write_study
from matrixapp.study.format.sizes import LONGEST_NAME
from matrixapp.study.format.validate import validate
from matrixapp.study.schema import Indicator, Limit, Noun, Resource
from matrixapp.study.selection.pots import capacity_limit
from matrixapp.study.wording.results import unused_name
from tests.support.studies import UNIVERSITY, solved

FULL = "n" * LONGEST_NAME
LONG, TOO_LONG = FULL + "!", "longer than 600 characters"
PLACES = {
    "title": lambda study, name: setattr(study, "name", name),
    "noun": lambda study, name: setattr(study, "noun", Noun("one", name)),
    "currency": lambda study, name: setattr(study, "currency", name),
    "axis": lambda study, name: setattr(study.matrix.y, "name", name),
    "unit": lambda study, name: study.resources.append(Resource("Room", name)),
    "use": lambda study, name: setattr(study.moves[0], "uses", {name: 1}),
    "group": lambda study, name: setattr(study.objects[0], "group", name),
    "label": lambda study, name: setattr(study.matrix.y, "labels", ["Low", name]),
    "column": lambda study, name: study.indicators.append(Indicator(name)),
}


def named(place, name):
    study = read_study(write_study(example("bcg")))
    PLACES[place](study, name)
    return study


TITLES = ["title", "noun", "currency", "axis", "unit"]  # the first release read these at any length


@pytest.mark.parametrize("format", ["json", "xlsx"])
@pytest.mark.parametrize("place", TITLES)
def test_a_file_with_a_long_title_opens_whole_and_any_can_be_exported(place, format):
    assert LONG.encode() in write_study(open_study(export_study(named(place, LONG), format)))
    assert len(open_study(export_study(named(place, LONG * 60), format)).areas) == 4


@pytest.mark.parametrize("place", [place for place in PLACES if place not in TITLES])
def test_a_file_may_have_a_full_name_but_no_longer_one(place):
    validate(named(place, FULL))
    with pytest.raises(StudyError, match=TOO_LONG):
        read_study(write_study(named(place, LONG)))


def test_the_matrix_editor_points_at_each_long_name(owner):
    draft = draft_of(create_study(owner=owner, content=example("bcg")))
    area, axis = draft.areas[0], draft.axes[0]
    area.name = axis.name = axis.bands[0].label = LONG
    fields = {f"area-name-{area.key}", f"axis-name-{axis.key}", f"band-label-{axis.bands[0].key}"}
    assert {field for field, fault in draft.faults().items() if TOO_LONG in fault} == fields


def test_a_column_of_figures_is_refused(scenario):
    with pytest.raises(StudyError, match=TOO_LONG):
        save_indicator(study=scenario.study, indicator=None, name=LONG, role="input")


def test_an_imports_title_is_refused(capsys):
    assert main(["import", str(UNIVERSITY), "--user", "owner", "--title", LONG]) == 2
    assert TOO_LONG in capsys.readouterr().err


def test_names_made_from_others_fit_and_differ():
    made = [FULL]
    for _ in range(11):
        made.append(unused_name(f"{FULL}, next period", made))
    made += [capacity_limit(FULL, 5, made, only=False).name]
    made += [WhatIf("Milk", FULL, True).pinned(example("bcg")).name]
    assert ({len(name) for name in made}, len(set(made))) == ({LONGEST_NAME}, len(made))


def test_pots_with_long_names_each_get_a_budget(tmp_path):
    (table := tmp_path / "list.csv").write_text("name,cost,value\nA,5,3\nB,4,2\nC,6,1\n")
    assert main(["select", str(table), *(f"--budget={FULL[1:]}{k}=5" for k in "ab")]) == 0


@pytest.fixture
def overlong():
    """As release 0.1.0 could store it. The long names differ only past the limit."""
    text = (
        write_study(example("bcg")).decode().replace('"Stars"', f'"{LONG}a"').replace('"Dogs"', f'"{LONG}b"')
    )
    study = read_frozen(text.encode())
    for place in PLACES.values():
        place(study, LONG)
    study.resources.append(Resource(LONG))
    study.limits.append(Limit(f"{LONG} limit", LONG, max=0, groups=[LONG]))
    study.objects[0].figures, study.description = {LONG: 3}, LONG
    return study


@pytest.mark.parametrize("format", ["json", "xlsx"])
def test_a_stored_study_with_long_names_opens_and_exports_readably(visitor, owner, overlong, format):
    scenario = create_study(owner=owner, content=overlong)
    assert visitor.get(reverse("plan", args=[scenario.pk])).status_code == 200
    again = open_study(export_study(load_study(scenario), format))
    assert (solved(again).value, len(again.areas), again.description) == (solved(overlong).value, 4, LONG)


def test_its_next_period_is_valid(overlong):
    following = next_period(overlong, solved(overlong).plan, "Next")
    assert read_study(write_study(following)).name == "Next"


@pytest.mark.parametrize("field", ["name", "noun_one", "noun_many", "currency"])
def test_a_setting_is_refused(visitor, scenario, field):
    given = {"name": "Name", "noun_one": "one", "noun_many": "many", field: LONG}
    assert "at most 600 characters" in visitor.post(reverse("settings", args=[scenario.pk]), given).text
