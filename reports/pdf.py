"""A report as a PDF. typst gets a fixed template, and all text as JSON, never as markup."""

import base64
import json
from pathlib import Path

import typst

from reports import fonts
from reports.document import Data, Document

_TEMPLATES = Path(__file__).with_name("templates")
_MOST_TAGGED_BLOCKS = 500
"""Tags for screen readers are most of a long file's size."""
_LETTERS_ACROSS = 108
_PADDING_LETTERS = 2.5
_LONGEST_KEPT_WHOLE = 19
"""Letters: a date with its time stays on one line."""


def document_pdf(document: Document) -> tuple[bytes, list[str]]:
    """With notes for the user, which the first page also shows."""
    data = document.as_data()
    for section in data["sections"]:
        _prepare(section["blocks"])
    with fonts.available() as available:
        notes = fonts.notes_on(json.dumps(data, ensure_ascii=False), available)
        data["warnings"] += notes
        content = typst.compile(
            _TEMPLATES / "report.typ",
            root=_TEMPLATES,
            font_paths=available,
            sys_inputs={"report": json.dumps(data)},
            format="pdf",
            pdf_tags=sum(len(part["blocks"]) for part in data["sections"]) <= _MOST_TAGGED_BLOCKS,
        )
    return content, notes


def _prepare(blocks: list[Data]) -> None:
    """Add what a browser works out for itself."""
    for block in blocks:
        if block["kind"] == "chart":
            block["svg"] = base64.b64decode(block.pop("uri").partition(",")[2]).decode()
        elif block["kind"] == "table":
            block["widths"] = _widths(block)
        elif block["kind"] == "entry":
            _prepare(block["blocks"])


def _widths(table: Data) -> list[float]:
    """Each column gets what it needs, and of the rest a share by what more it could use."""
    needs, wants = [], []
    for place, name in enumerate(table["header"]):
        cells = [row[place]["text"] for row in table["rows"]]
        longest = max(map(_letters, cells), default=0)
        word = max(map(_letters, " ".join(cells).split()), default=0)
        heading = 1.1 * max(map(_letters, name.split()), default=0)  # it is bold
        need = longest if longest <= _LONGEST_KEPT_WHOLE else min(max(word, 12), 24)
        needs.append(max(need, heading) + _PADDING_LETTERS)
        wants.append(max(min(longest, 200), 1.1 * _letters(name), need) + _PADDING_LETTERS)
    share = min(max(_LETTERS_ACROSS - sum(needs), 0) / max(sum(wants) - sum(needs), 1), 1)
    return [need + share * (want - need) for need, want in zip(needs, wants, strict=True)]


def _letters(text: str) -> float:
    """Its width, roughly, in digits."""
    return sum(map(_width, text))


def _width(letter: str) -> float:
    if letter in " .,:;-()/fijlrt":
        return 0.62
    return 1.8 if letter >= "\u2190" else 1.4 if letter.isupper() or letter in "%mw" else 1.02
