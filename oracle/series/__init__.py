"""Asymptotic expansions about the normal distribution, derived in exact rationals."""

from oracle.series.behrens import behrens_quantile, behrens_tail
from oracle.series.classical import chi2_quantile, t_quantile, z_quantile
from oracle.series.cumulants import cornish_fisher, edgeworth
from oracle.series.expansion import Expansion
from oracle.series.partial_sums import Approximation, approximate

__all__ = [
    "Approximation",
    "Expansion",
    "approximate",
    "behrens_quantile",
    "behrens_tail",
    "chi2_quantile",
    "cornish_fisher",
    "edgeworth",
    "t_quantile",
    "z_quantile",
]
