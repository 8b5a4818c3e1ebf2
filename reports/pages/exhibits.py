"""A page of computed figures, tables and plots."""

from collections.abc import Sequence
from dataclasses import dataclass

from checks.exhibits import Exhibit
from reports.pages.render import render


@dataclass(frozen=True)
class Section:
    title: str
    text: str
    exhibits: Sequence[Exhibit]


def exhibits_page(title: str, lead: str, sections: Sequence[Section]) -> str:
    return render("exhibits.html", title=title, lead=lead, sections=sections)
