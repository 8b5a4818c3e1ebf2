"""The page of `qoracle verify`."""

from checks.results import Verification
from reports.pages.cells import Cause
from reports.pages.render import render
from reports.verification.highlights import highlights


def verification_page(verification: Verification) -> str:
    causes = {
        result.erratum.id: Cause(f"E{number}", result.erratum.title)
        for paper in verification.papers
        for number, result in enumerate(paper.errata, 1)
    }
    return render(
        "verification.html",
        title="The papers, checked against certified values",
        verification=verification,
        highlights=highlights(verification),
        causes=causes,
    )
