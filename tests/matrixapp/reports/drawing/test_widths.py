import pytest

from matrixapp.reports.drawing.scene import wrapped
from matrixapp.reports.drawing.widths import width_of


# The widths are Liberation Sans's at 100 pixels; an ideograph is one em in any font.
@pytest.mark.parametrize(
    ("text", "regular", "bold"),
    [
        ("Faculty of Electrical Engineering", 1428, 1550),
        ("WWW MMM 1,234,567", 1033, 1033),
        ("Wydział Geoinżynierii", 955, 1026),
        ("Щитовые жилые дома", 1033, 1119),
        ("Σχολή Θετικών Επιστημών", 1188, 1284),
        ("経営学研究科", 600, 600),
    ],
)
def test_a_width_is_a_little_over_the_true_one(text, regular, bold):
    assert regular <= width_of(text, 100) <= 1.1 * regular
    assert bold <= width_of(text, 100, bold=True) <= 1.1 * bold


@pytest.mark.parametrize(
    ("text", "room", "lines"),
    [
        ("Faculty of  Law\nand Order", 90, ["Faculty of Law", "and Order"]),
        ("CAPEX_2027_Northern_Region", 100, ["CAPEX_2027_", "Northern_Region"]),
        ("WarehouseAutomation", 80, ["Warehouse", "Automation"]),
        ("経営学研究科", 52, ["経営学研", "究科"]),
        ("e\u0301e\u0301", 1, ["e\u0301", "e\u0301"]),
    ],
)
def test_wrapping_loses_no_letter(text, room, lines):
    assert wrapped(text, room, 12) == lines
