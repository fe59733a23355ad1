"""The colours of every chart, on pages and on paper. Each reads on light and on dark."""

QUIET = "#8793a0"
"""What is, or was."""
ACCENT = "#2b83c9"
"""What would be, or is selected."""
ATTENTION = "#d9730d"
"""A limit, or what lies past one."""
