"""A month's export, a question, and a later month added to it."""


def month(number):
    """Every day is 12 or less, and in January's single day nothing tells the order."""
    days = [2] if number == 1 else range(1, 4)
    return "Zeit;Tag;Status\n" + "".join(
        f"{day:02}/{number:02}/2024 {hour:02}:{minute};P1;{state}\n"
        for day in days
        for hour in range(24)
        for minute, state in (("00", "rauf"), ("20", "runter"))
    )


def test_a_question_a_mapping_that_is_remembered_and_a_later_month(user):
    user.drop(("january.csv", month(1) + "02/01/2024 23:30;=P2;Wartung\n"))
    user.sees("One question first")
    user.page.locator("#preview-result").get_by_role("button", name="January").click()
    for label, meaning in (("rauf · 24 rows", "Activation"), ("runter · 24 rows", "Return")):
        user.sees(label, "#preview-result")
        user.choose(label, meaning)
    user.sees("49 rows read 48 rows used 1 row set aside")
    user.finishes_import()

    user.drop(("march.csv", month(3)))
    user.sees("the corrections that you confirmed there were used")
    user.choose("Or add to", "january")
    user.finishes_import()
    user.sees("no data")
    user.go_to("Data")
    user.sees("193 rows read 192 rows used")
    user.sees("Nothing was logged from 2024-01-02")
    with user.page.expect_download() as download:
        user.page.get_by_role("link", name="Download the rows set aside").click()
    [_, row] = download.value.path().read_text(encoding="utf-8-sig").splitlines()
    assert all(cell in row for cell in ("january.csv", "50", "'=P2", "Wartung"))
