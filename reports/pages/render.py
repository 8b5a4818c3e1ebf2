"""The template engine that all pages share. Everything put into a page is escaped."""

from functools import cache

import jinja2

from checks.exhibits import Figure, Listing
from reports.pages import cells, grids
from reports.tables import numeric_columns
from reports.verification import wording


def render(template: str, **context: object) -> str:
    page = _environment().get_template(template).render(context)
    # A name from the file system may hold bytes that are no Unicode.
    return page.encode(errors="backslashreplace").decode()


def _panel_sources(figure: Figure) -> list[str]:
    from reports.pages.plots import data_uri, panel_images  # a page without plots needs none

    return [data_uri(image) for image in panel_images(figure)]


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("reports.pages"),
        autoescape=True,
        extensions=["jinja2.ext.do"],
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        blocks_of=grids.blocks_of,
        compared=cells.compared,
        details=cells.details,
        marks=cells.MARKS,
        panel_sources=_panel_sources,
        wording=wording,
    )
    environment.filters["numeric_columns"] = numeric_columns
    environment.filters["grouped"] = "{:,}".format
    environment.tests["figure"] = lambda exhibit: isinstance(exhibit, Figure)
    environment.tests["listing"] = lambda exhibit: isinstance(exhibit, Listing)
    return environment
