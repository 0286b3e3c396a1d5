import warnings

import pytest
from django.contrib.messages import get_messages
from django.urls import reverse

from matrixapp.cli.main import main
from matrixapp.reports.drawing.fonts import FontWarning
from matrixapp.reports.drawing.pictures import write_png
from matrixapp.reports.drawing.scene import Scene, Text
from matrixapp.services.accounts.people import issue_token
from matrixapp.services.studies import create_study
from matrixapp.study.format.files import write_study
from tests.support.runs import solved_run
from tests.support.studies import university

UNDRAWABLE = "\U0005aaaa"  # unassigned, so that no machine has a font for it


def picture(text):
    return write_png(Scene(200, 40, "", [Text(4, 20, text)]))


def test_a_letter_without_a_font_is_named_in_a_warning():
    with pytest.warns(FontWarning, match=r"boxes .*\(U\+5AAAA\)"):
        assert picture(f"Łódź {UNDRAWABLE} €").startswith(b"\x89PNG")


def test_a_box_is_found_in_a_line_of_several_scripts():
    with pytest.warns(FontWarning):
        picture(f"سلام {UNDRAWABLE} Київ")


def test_letters_with_a_font_and_unseen_marks_give_no_warning():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        picture("Łódź → Αθήνα · Київ\u00a0−5\u202f€ e\u0301 a\u200cb\u00ad")
    assert caught == []


def test_the_command_warns_and_still_writes_the_picture(tmp_path, capsys):
    (file := tmp_path / "study.json").write_bytes(write_study(university(name=UNDRAWABLE)))
    assert main(["report", str(file), "-o", str(tmp_path / "plan.png")]) == 0
    assert "U+5AAAA" in capsys.readouterr().err
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")


def test_the_page_warns_and_still_gives_the_picture(visitor, owner):
    solved_run(scenario := create_study(owner=owner, content=university(name=UNDRAWABLE)))
    response = visitor.get(reverse("report-file", args=[scenario.pk, "png"]))
    assert response.content.startswith(b"\x89PNG")
    assert ["U+5AAAA" in str(each) for each in get_messages(response.wsgi_request)] == [True]


def test_the_api_warns_in_a_header(client, owner):
    run = solved_run(create_study(owner=owner, content=university(name=UNDRAWABLE)))
    token = {"Authorization": f"Bearer {issue_token(user=owner, name='test')}"}
    assert "U+5AAAA" in client.get(f"/api/v1/runs/{run.pk}/report?format=png", headers=token)["X-Warning"]
