"""What a reader finds in a report."""

import io
from html.parser import HTMLParser

from pypdf import PdfReader

from reports.files import write_report


def squeezed(text):
    """Lines break in other places in each format."""
    return "".join(text.split())


def pdf_pages(content):
    return [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]


def pdf_text(content):
    return squeezed("".join(pdf_pages(content)))


class _Texts(HTMLParser):
    def __init__(self):
        super().__init__()
        self.texts, self.tags = [], []

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        if "body" in self.tags and data.strip():
            self.texts.append(data.strip())


def html_texts(content):
    """Each piece of text in the body, which must hold no script."""
    parser = _Texts()
    parser.feed(content.decode())
    assert "script" not in parser.tags
    return parser.texts


def rendered(report, kind):
    return write_report(report, kind).content
