"""The families of distributions, one module each."""

from oracle.distributions.base import Distribution
from oracle.distributions.behrens import Behrens
from oracle.distributions.beta import Beta
from oracle.distributions.compound_poisson import CompoundPoisson
from oracle.distributions.correlation import Correlation, HsuR1, HsuR2
from oracle.distributions.gamma import ChiSquared, Gamma
from oracle.distributions.student import Normal, StudentT
from oracle.distributions.variance_ratio import F, FisherZ
from oracle.numerics.exact import describe

__all__: list[str] = []

_CLASSES: tuple[type[Distribution], ...] = (
    Normal,
    StudentT,
    ChiSquared,
    FisherZ,
    F,
    Behrens,
    Beta,
    Gamma,
    Correlation,
    HsuR1,
    HsuR2,
    CompoundPoisson,
)
FAMILIES = {family.name: family for family in _CLASSES}
PARAMETERS = tuple(dict.fromkeys(name for family in _CLASSES for name in family.parameters))


def family_named(name: str) -> type[Distribution]:
    """The family with this name on the command line and in files, in any letter case."""
    family = FAMILIES.get(name.strip().lower())
    if family is None:
        raise ValueError(f"distribution = {describe(name)} must be one of {', '.join(FAMILIES)}")
    return family
