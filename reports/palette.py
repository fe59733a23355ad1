"""The colours of every chart, on pages and on paper. Each reads on light and on dark."""

QUIET = "#8793a0"
"""What is, or was."""
QUIET_FILL, QUIET_LINE = "#b4bcc5", "#4a5560"
"""The same on paper, where they must differ from the accent in grey too."""
ACCENT = "#2b83c9"
"""What would be, or is selected."""
ATTENTION = "#d9730d"
"""A limit, or what lies past one."""


def faint(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"
