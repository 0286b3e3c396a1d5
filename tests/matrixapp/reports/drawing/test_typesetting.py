from matrixapp.reports.drawing.typesetting import INSET, Typesetter
from matrixapp.reports.powerpoint.theme import WIDE_FONT
from matrixapp.reports.story.parts import Table

VERDANA_BOLD_DIGIT, VERDANA_BOLD_COMMA = 0.711, 0.361  # ems


def test_a_total_in_a_wide_font_stays_on_one_line_where_names_wrap():
    rows = [[f"ChefLine Dual-Zone Air Fryer XL, in colour number {k}", 132_025_000] for k in range(4)]
    grid = Typesetter(WIDE_FONT).grid(Table("Moves", ["Product", "Gain"], rows, "tn", (1,)), 9, 500, 18)
    assert grid.rows[-1] == ["Total", "528,100,000"]
    assert grid.widths[1] - 2 * INSET >= 18 * (9 * VERDANA_BOLD_DIGIT + 2 * VERDANA_BOLD_COMMA)
