from playwright.sync_api import expect

from matrixapp.sheets.studies import export_study
from tests.browser.steps import bring, open_university, paste, press, previewed, saved, tab
from tests.support.studies import university

POLISH = """Portfel produktów 2026;;;
;;;
Nazwa;Względny udział w rynku;Wzrost rynku;Przychody
Żółty ser;2,4;0,03;1 840,50 zł
Masło;0,35;0,225;610,00 zł
Śmietana;0,4;-0,03;385,00 zł
Razem;;;2 835,50 zł
"""


def test_from_a_polish_file_to_a_solved_plan(page):
    page.get_by_role("link", name="Import a file").click()
    page.get_by_label("Choose a file").set_input_files(
        {"name": "Nabiał.csv", "mimeType": "text/csv", "buffer": POLISH.encode("cp1250")}
    )
    expect(page.get_by_role("button", name="Confirm")).to_be_disabled()
    expect(page.get_by_label("Skipped rows")).to_contain_text("Razem")
    page.get_by_role("button", name="22.5%").click()
    expect(page.locator("[data-drawn]")).to_contain_text("Żółty ser")
    expect(page.locator(".today-score")).to_contain_text("Score 9 of an ideal 24")
    assert "Nabiał" not in page.request.get("/").text()
    press(page, "Confirm")

    tab(page, "Default costs")
    page.get_by_label("Dogs to Cash cows, for each unit").fill("0,1")
    page.keyboard.press("Enter")
    tab(page, "Move costs")
    expect(page.get_by_label("Śmietana to Cash cows")).to_have_attribute("placeholder", "default 38,5")
    page.get_by_role("link", name="Import", exact=True).click()
    page.get_by_label("Or paste cells").fill("Nazwa\tStars\nmasło\t100")
    expect(page.get_by_label("Changes")).to_contain_text("Cost to Stars: blank → 100")
    press(page, "Confirm")
    tab(page, "Plan")
    page.get_by_role("button", name="Find the best plan").click()
    expect(page.locator("[data-value]")).to_have_text("20")
    expect(page.locator("[data-cost]")).to_have_text("138,50 PLN")


def test_correcting_a_columns_role(page):
    page.get_by_role("link", name="Import a file").click()
    page.get_by_label("Or paste cells").fill("Product,Strength index,Growth\nA,2,15\nB,0.5,2")
    expect(page.get_by_role("alert")).to_contain_text("No column was recognised as “Relative market share”")
    page.get_by_label("Column B holds").select_option(label="Relative market share")
    expect(page.locator(".today-score")).to_contain_text("Score 8 of")
    page.get_by_label("Name of the study").fill("Coffee")
    page.get_by_label("Or paste cells").fill("Product,Relative share,Growth\nA,2,3")
    expect(page.locator(".today-score")).to_contain_text("Score 6 of")
    expect(page.get_by_label("Name of the study")).to_have_value("Coffee")


def test_scoring_an_axis_by_criteria(page):
    open_university(page)
    tab(page, "Criteria")
    page.get_by_label("Criteria of Attractiveness").get_by_placeholder("Add a name").click()
    paste(page, "Teaching\t0,3\nResearch\t0,1")
    press(page, "Rescale to 1")
    page.get_by_role("link", name="Ratings: Attractiveness").click()
    page.get_by_label("W1: Teaching").click()
    paste(page, "4\t2")
    saved(page)
    expect(page.get_by_label("W1: Score")).to_have_value("3.5")
    page.get_by_role("link", name="W1").click()
    expect(page.get_by_role("row", name="Area today")).to_contain_text("Area 4")


def test_a_bad_cell_is_corrected_and_a_row_skipped_and_the_plan_points_to_what_is_open(page):
    table = "Project,Investment,NPV,Quantity\nQuay,-40,70,1\nHoist,soon,60,2\nShed,-30,n/a,5\nGate,-10,8,1\n"
    bring(page, "harbour.csv", table.encode())
    with previewed(page):
        page.get_by_label("Row 3, column B").fill("(50)")
        page.keyboard.press("Enter")
    expect(page.get_by_label("Shed Row 4, column C")).to_be_focused()
    with previewed(page):
        page.get_by_role("button", name="Skip the row").click()
    with previewed(page):
        page.get_by_label("That is right").first.check()
    page.get_by_label("Budget").fill("90")
    press(page, "Confirm")
    expect(page.locator("[data-value]")).to_have_text("130")
    expect(page.get_by_label("To check").get_by_role("listitem")).to_contain_text(["“Quantity” is left out"])
    press(page, "That is right")
    expect(page.get_by_label("To check")).to_have_count(0)
    expect(page.locator(".verdict")).to_have_text("Proven best, and the cheapest such plan")


def test_a_studys_own_workbook_updates_it_after_showing_the_differences(page):
    open_university(page)
    address, edited = page.url, university()
    edited.limits[0].max, edited.objects[0].size = 30, 900
    page.goto(f"{address}import/")
    file = {"name": "edited.xlsx", "mimeType": "application/zip", "buffer": export_study(edited, "xlsx")}
    page.get_by_label("Choose a file").set_input_files(file)
    expect(page.get_by_label("Changes")).to_contain_text("Size: 1 → 900")
    expect(page.get_by_label("Changes")).to_contain_text("→ 30")
    press(page, "Update this study")
    assert page.url == address
    page.get_by_role("button", name="Solve again").click()
    expect(page.locator("[data-value]")).to_have_text("30")
