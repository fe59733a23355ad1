"""A whole report as plain data. HTML and PDF lay out this and nothing else, so they agree."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from reports.choices import SECTIONS
from reports.content import Subject
from reports.sections import (
    Block,
    Caution,
    Chart,
    Entry,
    Facts,
    Figures,
    Form,
    Heading,
    Quiet,
    Section,
    Strong,
    Table,
)

Data = dict[str, Any]
_SIGN_OFF = Form(
    ("Role", "Name", "Signature", "Date"), ("Prepared by", "Reviewed by", "Approved by")
)
_TONES: dict[type, str] = {Caution: "caution", Quiet: "quiet", Strong: "strong"}
# Control characters, halves of a pair, and the marks that reverse the text after them.
_UNPRINTABLE = re.compile(
    r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]"
)


@dataclass(frozen=True)
class Document:
    subject: Subject
    sections: Sequence[Section]

    @classmethod
    def closed(
        cls, subject: Subject, sections: Sequence[Section], chosen: Collection[str] = SECTIONS
    ) -> "Document":
        """With the input's fingerprints and the sign-off block, where they are chosen."""
        closing: dict[str, Block] = {"input": Facts(subject.facts), "sign-off": _SIGN_OFF}
        last = [Section(SECTIONS[name], [it]) for name, it in closing.items() if name in chosen]
        nothing = Section("Nothing to report", ["The chosen sections are empty for this data."])
        return cls(subject, [*sections, *last] or [nothing])

    def as_data(self) -> Data:
        subject = self.subject
        return {
            "title": _plain(f"{subject.kind}: {subject.site or subject.name}"),
            "scope": _plain(subject.scope),
            "warnings": ["Simulated data. No real plant is described here."] * subject.simulated,
            "footer": _plain(subject.footer),
            "sections": [
                {
                    "title": _plain(section.title),
                    "new_page": section.new_page,
                    "blocks": [_block(block) for block in section.blocks],
                }
                for section in self.sections
            ],
        }


def _plain(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n"))


def _text(text: str) -> Data:
    return {"text": _plain(text), "tone": _TONES.get(type(text), "")}


def _block(block: Block) -> Data:
    match block:
        case str():
            return {"kind": "paragraph", **_text(block)}
        case Heading(text):
            return {"kind": "heading", "text": _plain(text)}
        case Chart(uri, description):
            return {"kind": "chart", "uri": uri, "description": _plain(description)}
        case Figures(figures):
            return {"kind": "figures", "figures": [list(map(_plain, pair)) for pair in figures]}
        case Facts(facts):
            return {"kind": "facts", "facts": [[_plain(name), _text(it)] for name, it in facts]}
        case Form(header, labels):
            return {"kind": "form", "header": list(header), "labels": list(labels)}
        case Table(header, rows, numbers):
            return {
                "kind": "table",
                "header": list(map(_plain, header)),
                "rows": [list(map(_text, row)) for row in rows],
                "numbers": list(numbers),
            }
        case Entry(title, subtitle, blocks):
            return {
                "kind": "entry",
                "title": _plain(title),
                "subtitle": _plain(subtitle),
                "blocks": list(map(_block, blocks)),
            }
