"""The grid option by which a click or the space bar chooses one row."""

ONE_ROW = {
    "rowSelection": {
        "mode": "singleRow",
        "checkboxes": False,
        "enableClickSelection": "enableSelection",
    }
}
