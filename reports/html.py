"""A report as one self-contained HTML file."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from reports.document import Document


def document_html(document: Document) -> bytes:
    templates = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template("page.html.jinja").render(document.as_data()).encode("utf-8")
