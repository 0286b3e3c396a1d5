"""Things that a user does in a grid."""

from tests.browser.steps import saved


def add_column(page, label):
    page.get_by_text("Add a column").click()
    page.get_by_role("button", name=label).click()


def cells(page, column):
    return page.locator(f"[data-column={column}]")


def texts(page, column):
    return cells(page, column).evaluate_all("all => all.map(cell => cell.value)")


def stored_texts(page, column):
    """As another tab sees them, so that this one keeps what it can undo."""
    saved(page)
    with page.context.new_page() as other:
        other.goto(page.url)
        return texts(other, column)


def enter(cell, text):
    cell.fill(text)
    cell.press("Enter")


def keys(page, *presses):
    for each in presses:
        page.keyboard.press(each)


def face(cell):
    """What the cell shows while it is not being edited."""
    return cell.evaluate("cell => getComputedStyle(cell.parentElement, '::before').content").split('"')[1]


def copied(page, kind="copy"):
    return page.evaluate(
        """kind => {
            const clipboardData = new DataTransfer();
            const event = new ClipboardEvent(kind, {clipboardData, bubbles: true, cancelable: true});
            document.activeElement.dispatchEvent(event);
            return clipboardData.getData("text/plain");
        }""",
        kind,
    )


def drag(page, start, end):
    start.hover()
    page.mouse.down()
    box = end.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    page.mouse.up()


def home_of(page):
    """The address of the scenario that the page belongs to."""
    return "/".join(page.url.split("/")[:5]) + "/"


def type_row(page, *texts):
    for text, key in zip(texts, ["Tab"] * (len(texts) - 1) + ["Enter"], strict=True):
        page.keyboard.type(text)
        page.keyboard.press(key)
