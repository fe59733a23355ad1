import io

import pytest
import xlsxwriter
from playwright.sync_api import expect

from tests.logs import journal

CHATTER = [
    f"{10 * n + lag} A {state}" for n in range(12) for lag, state in ((0, "ALM"), (3, "RTN"))
]


@pytest.mark.parametrize(
    ("name", "activations", "top"),
    [
        ("tennessee_eastman_1", "3,577", "FIR123.L raised 2,514 of 3,577"),
        ("telecom_microwave", "64,598", "of 64,598 activations"),
        ("telecom_wireless", "34,838", "of 34,838 activations"),
    ],
)
def test_a_public_log_goes_from_upload_to_report(user, shared_data, name, activations, top):
    user.drop(shared_data / "alarms" / f"{name}.csv")
    user.sees(f"{activations} activations", "#preview-result")
    user.finishes_import()
    user.sees("alarms in 10 minutes on average")
    user.sees("The whole plan", "#first-steps")
    is_doubted = "This may not hold in future" in user.page.inner_text("#first-steps")
    assert is_doubted == name.startswith("telecom"), "one fails a guard later, one gains little"
    user.go_to("Bad actors")
    user.sees(top)
    user.sees("added in alarm", "#timer-replay")
    user.go_to("Recommendations")
    user.sees(f"would have cut {activations} activations")
    file_name, report = user.downloads("Download report")
    assert file_name == f"alarmwise-{name.replace('_', '-')}.html"
    assert f"would have cut {activations} activations" in report.decode()
    assert user.downloads("Changes as XLSX")[1].startswith(b"PK")
    assert b"Off-delay" in user.downloads("Changes as CSV")[1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        ("time,tag,state\n", "has a header but no rows"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "is a PNG picture"),
        ("time,tag\nnoon,A\nlater,B\n", "row 2, column “time”"),
    ],
)
def test_an_unreadable_file_names_its_cause_and_changes_nothing(user, content, cause):
    before = [user.server.stored(folder) for folder in ("datasets", "incoming-uploads")]
    user.drop(("bad.csv", content))
    user.sees(cause, "#preview-result")
    expect(user.page.get_by_role("button", name="Import")).to_have_count(0)
    user.press("Discard")
    expect(user.page.locator("#preview-result")).to_be_empty()
    assert [user.server.stored(folder) for folder in ("datasets", "incoming-uploads")] == before


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (journal("0 A ALM"), "The plan holds no change"),
        (journal(*CHATTER[::2]), "Hold back repeats for 120 s"),
    ],
    ids=["a single event", "no returns"],
)
def test_thin_logs_give_a_result_on_every_page(user, content, advice):
    user.imports(("thin.csv", content))
    user.sees("Unknown: the log has no returns")
    user.go_to("Bad actors")
    user.sees("no on-delay or off-delay can be judged")
    user.sees("occurrences never shown", "#timer-replay")
    user.go_to("Recommendations")
    user.sees(advice)
    assert advice.encode() in user.downloads("Download report")[1]


def test_the_mapping_can_be_corrected(user):
    rows = "wann;wer;status\n01/02/2024 08:00;A;rauf\n01/02/2024 08:01;A;runter\n"
    user.drop(("odd.csv", rows))
    user.sees("Which date is “01/02/2024”?", "#preview-result")
    user.press("1 February 2024")
    for cause, label, choice in (
        ("What does “rauf”", "rauf · 1 row", "Activation"),
        ("What does “runter”", "runter · 1 row", "Return"),
    ):
        user.sees(cause, "#preview-result")
        user.settles()
        user.page.evaluate("document.querySelectorAll('details').forEach((d) => (d.open = true))")
        user.choose(label, choice)
    user.sees("0 rows set aside 1 activation 1 return")
    user.sees("From 2024-02-01 08:00:00")


def test_a_csv_and_a_workbook_dropped_together_become_one_dataset(user):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for number, line in enumerate(journal(*CHATTER[10:]).splitlines()):
            sheet.write_row(number, 0, line.split(","))
    user.drop(("first.csv", journal(*CHATTER[:14])), ("second.xlsx", file.getvalue()))
    user.sees("4 rows set aside 12 activations")
    user.sees("an exact copy of another row")


def test_a_file_of_several_chunks_can_be_dragged_in(user):
    user.open("/data")
    user.page.evaluate(
        """() => {
            const note = "x".repeat(150);
            const rows = Array.from({length: 60000}, (_, n) => `${n},A${n % 7},${note}\\n`);
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File(["time,tag,note\\n", ...rows], "dragged.csv"));
            const drop = new DragEvent("drop", {dataTransfer, bubbles: true});
            document.getElementById("drop-zone").dispatchEvent(drop);
        }"""
    )
    user.sees("60,000 activations")


def test_a_cancelled_upload_leaves_nothing(user):
    before = user.server.stored("incoming-uploads")
    user.page.route("**/_uploads/*?offset=*", lambda route: None)
    user.drop(("slow.csv", journal(*CHATTER)))
    user.sees("Uploading slow.csv")
    user.page.locator("#upload-cancel").click()
    expect(user.page.locator("#upload-status")).to_be_hidden()
    assert user.server.stored("incoming-uploads") == before


def test_rename_and_delete_with_names_that_look_like_markup(user):
    hostile = "<img src=x onerror=alert(1)>"
    user.imports(("mine.csv", journal(*CHATTER).replace(",A,", f",={hostile},")))
    user.go_to("Bad actors")
    user.sees(f"={hostile} raised 12")
    assert f'"\'={hostile}"' in user.downloads("Download CSV")[1].decode()
    user.go_to("Data")
    user.press("Rename mine")
    user.page.get_by_label("Name", exact=True).fill(hostile)
    user.press("Rename")
    user.sees(f"How “{hostile}” was read")
    count = len(user.server.stored("datasets"))
    user.press(f"Delete {hostile}")
    user.press("Delete")
    expect(user.page.locator("main")).not_to_contain_text(hostile)
    assert len(user.server.stored("datasets")) == count - 1
    expect(user.page.locator("main img")).to_have_count(0)
