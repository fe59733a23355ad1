"""Pages that stand outside Dash, since they must work before a login."""

from pathlib import Path

from flask import request
from jinja2 import Environment, FileSystemLoader

_templates = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True
)


def plain_page(template: str, title: str, **values: object) -> str:
    page = _templates.get_template(f"{template}.html.jinja")
    return page.render(title=title, root=request.script_root, **values)
