"""The Data page names a damaged file, and offers its cure."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import Server
from tests.logs import journal


@pytest.fixture
def server(browser, tmp_path):
    """Of its own, so that no other journey meets the damage."""
    server = Server(tmp_path)
    server.start()
    yield server
    server.stop()


def test_a_damaged_log_is_rebuilt_and_an_unlisted_dataset_deleted(user):
    before = user.server.stored("datasets")
    user.imports(("harmed.csv", journal("0 HARMED ALM", "9 HARMED RTN")))
    [dataset] = {*user.server.stored("datasets")} - {*before}
    folder = user.server.workspace / "datasets" / dataset

    next(folder.glob("log*/occurrences.parquet")).write_bytes(b"PAR1")
    user.open(f"/data?dataset={dataset}")
    user.sees("occurrences.parquet is damaged")
    user.press("Read again")
    user.press("Replace")
    expect(user.page.locator("#preview-result .card")).to_have_count(0)
    user.open(f"/data?dataset={dataset}")
    user.sees("2 rows used")
    expect(user.page.locator("main")).not_to_contain_text("is damaged")

    user.open_demo("/data")
    (folder / "dataset.json").write_text("{", encoding="utf-8")
    user.open_demo("/data")
    user.sees(f"datasets/{dataset}/dataset.json is damaged")
    user.press(f"Delete {dataset}")
    user.page.locator("#order-confirm").click()
    expect(user.page.locator("main")).not_to_contain_text("is damaged")
    assert user.server.stored("datasets") == before
