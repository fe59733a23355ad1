"""A report as one self-contained HTML file."""

from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined

from reports.content import Subject
from reports.document import Document
from reports.sections import Section


def document_html(document: Document) -> bytes:
    templates = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template("page.html.jinja").render(document.as_data()).encode("utf-8")


def sections_html(subject: Subject, sections: Sequence[Section]) -> bytes:
    return document_html(Document.closed(subject, sections))
