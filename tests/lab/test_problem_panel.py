"""The lab's Problem panel: its table, files and pasted cells."""

import base64

import pytest
from browser import press
from lab_support import FIRST
from support import INPUTS

import augnet
from augnet.lab.session import limits
from augnet.problem.examples import EXAMPLES

TOLD = INPUTS / "told"

TRANSFER = """([kind, name, content]) => {
  const data = new DataTransfer();
  const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
  if (kind === "paste") data.setData("text/plain", new TextDecoder().decode(bytes));
  else data.items.add(new File([bytes], name));
  const how = {bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data};
  const Kind = kind === "paste" ? ClipboardEvent : DragEvent;
  document.activeElement.dispatchEvent(new Kind(kind, how));
}"""


def transfer(user, kind, content, name=""):
    user.page.evaluate(TRANSFER, [kind, name, base64.b64encode(content).decode()])


def test_items_and_resources_come_and_go(user):
    user.press("Weights")
    user.type("Weight of Tent, as a number", "3")
    user.press("Problem")
    user.press("Add an item")
    user.page.keyboard.type("Map")
    press(user.page, "Tab", "9")
    user.press("Add a resource")
    user.page.keyboard.type("cost\n4\n5")  # Enter goes down the column
    user.press("Remove T3")
    user.press("Remove resource 1")
    trace = user.trace()
    assert trace.problem.to_dict() == {
        "name": "first",
        "items": ["Sleeping bag", "Water", "Tent", "Stove", "Food", "Map"],
        "values": [25, 24, 29, 21, 26, 9],
        "resources": ["volume", "cost"],
        "requirements": [[7, 2, 9, 8, 3, 1], [4, 5, 0, 0, 0, 0]],
        "capacities": [20, 10],
    }
    assert trace.epoch(1).weights == (1, 1, 3, 1, 1, 1)  # the change has followed the Tent


def test_examples_files_and_pasted_cells(user, tmp_path):
    user.press("Problem")
    user.field("Pick an example").focus()
    user.keys("ArrowDown", "ArrowDown")
    assert user.page.inner_text("#name") == list(EXAMPLES)[1]
    user.field("Pick an example").select_option("refill")
    user.sees("#name", "refill")
    user.sees(".lab-notes", "choose ST under Method")
    transfer(user, "drop", b"item,value,kg,note\nA,5,2,x\nB,4,3,y\ncapacity,,4,\n", "trip.csv")
    user.sees("#headline", "packs A, worth 5")
    user.sees(".lab-notes", "note")
    augnet.save([augnet.example("refill"), FIRST], book := tmp_path / "book.xlsx")
    user.page.set_input_files("input[type=file]", book)
    user.field("Problem of the file").select_option("1")
    user.sees("#headline", "worth 75")
    transfer(user, "paste", b"item\tvalue\tkg\r\nC\t7\t1\r\nD\t8\t1\r\ncapacity\t\t1\r\n")
    user.sees("#headline", "packs D, worth 8")
    user.field("Name of T2").focus()
    transfer(user, "paste", b"E\t2\t1\nF\t9,5\t1\n")
    user.sees("#headline", "packs F, worth 9.5")
    transfer(user, "drop", b"item,value,kg\nA,five,2\ncapacity,,4\n", "bad.csv")
    user.sees(".lab-import-status", "five")
    press(user.page, "Escape")
    user.field("Name of T1").focus()
    transfer(user, "paste", (b"1\t" * 499 + b"1\n") * 500)
    user.sees(".lab-notes", "up to 500 items")
    assert user.trace().problem.items == ("C", "E", "F")


def test_commas_in_a_pasted_column_separate_nothing(user):
    user.press("Problem")
    for field, cells in [
        ("Name of T1", b"Lee, Ann\nWu, Bo\n"),
        ("Lee, Ann, value", b"$3,500\n$4,000\n"),
        ("Lee, Ann, weight", b"CHF 3,5\nCHF 4,5\n"),
    ]:
        user.field(field).focus()
        transfer(user, "paste", cells)
    problem = user.trace().problem
    assert (problem.items[:2], problem.values[:2].tolist()) == (
        ("Lee, Ann", "Wu, Bo"),
        [3500, 4000],
    )
    assert problem.requirements[0, :2].tolist() == [3.5, 4.5]
    user.press("Problem")
    user.field("Name of T1").focus()
    transfer(user, "paste", b"Roof;5,5;31\nLab;4,5;27\n")
    user.sees(".lab-import-grid", "5,5")
    user.field("Separator").select_option("comma")
    user.sees(".lab-import-grid", "Roof;5")


@pytest.mark.slow
def test_what_is_past_a_limit_is_refused(user):
    large = {"name": "large.csv", "mimeType": "text/csv"}
    user.press("Problem")
    content = b"1" * (limits.MAX_UPLOAD_BYTES + 1)
    user.page.set_input_files("input[type=file]", large | {"buffer": content})
    user.sees(".lab-notes", "large.csv is too large: the lab takes files of up to 5 MiB")
    content = augnet.io.as_text([augnet.generate(501, 1)], "csv").encode()
    user.page.set_input_files("input[type=file]", large | {"buffer": content})
    user.sees(".lab-notes", "up to 500 items")
    user.field("Name of T1").focus()
    for rows, columns in ((100_000, 3), (500, 500), (2, 40), (600, 3)):
        user.page.evaluate("document.querySelector('.lab-notes').replaceChildren()")
        transfer(user, "paste", (b"\t".join([b"1"] * columns) + b"\n") * rows)
        user.sees(".lab-notes", "up to 500 items")
        assert user.page.locator(".lab-table tbody tr").count() == FIRST.n


def test_the_import_dialog_by_keyboard_and_by_mouse(user):
    user.press("Problem")
    transfer(user, "drop", (TOLD / "names-no-header.csv").read_bytes(), "cargo.csv")
    user.field("Column C holds").focus()
    press(user.page, "v")
    user.field("Limit on resource B").focus()
    user.page.keyboard.type("60\n")
    user.sees("#headline", "worth 183")
    user.press("Change how it is read…")
    user.sees(".lab-import code", '--columns "item,resource B,value" --capacity "resource B=60"')
    press(user.page, "Escape")

    transfer(user, "drop", b"thing,Tent,Stove\nfun,30,20\nkg,4,3\n", "trip.csv")
    user.field("Items run").select_option("across")
    user.field("Row 2 holds").select_option("value")
    user.field("Limit on kg").fill("5")
    user.sees(".lab-import code", "--value-column fun --capacity kg=5")
    press(user.page, "Escape")

    transfer(user, "drop", (TOLD / "workings-on-the-sheet.xlsx").read_bytes(), "plan.xlsx")
    first, last = (user.page.locator(f'[data-line="{line}"] td') for line in (3, 10))
    first.nth(0).drag_to(last.nth(3))
    user.sees(".lab-import code", "--range A3:D10")
    user.page.get_by_role("button", name="Use this problem").click()
    user.sees("#name", "plan")
    assert user.trace().problem.capacities.tolist() == [60, 37]
