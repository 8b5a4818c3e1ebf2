"""Audits of other implementations against the oracle."""

from checks.audit.results import Audit, Outcome, Result, Summary
from checks.audit.run import audit

__all__ = ["Audit", "Outcome", "Result", "Summary", "audit"]
