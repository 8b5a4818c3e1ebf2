"""The page of `qoracle verify`."""

from checks.results import Verification
from reports.pages.render import render
from reports.verification import wording


def verification_page(verification: Verification) -> str:
    return render("verification.html", verification=verification, wording=wording)
