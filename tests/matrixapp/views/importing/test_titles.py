import pytest

from matrixapp.views.importing.titles import title_from


@pytest.mark.parametrize(
    ("file_name", "title"),
    [
        ("twelve-faculties (1).xlsx", "Twelve faculties"),
        ("R&D_projects_2027-2030.csv", "R&D projects 2027-2030"),
        ("plan-2027-2030.csv", "Plan 2027-2030"),
        ("Long-term plan (2027).xlsx", "Long-term plan (2027)"),
        ("eLearning.csv", "eLearning"),
        ("学部.xlsx", "学部"),
        ("_.csv", "Imported study"),
        ("", "Imported study"),
    ],
)
def test_a_files_name_becomes_a_title(file_name, title):
    assert title_from(file_name) == title
