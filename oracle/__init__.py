"""What is true: distributions whose every digit is proved.

>>> str(StudentT(df=10).isf("0.025", digits=20))
'2.2281388519862747484'
"""

from oracle.distributions import FAMILIES
from oracle.distributions.base import Distribution
from oracle.distributions.behrens import Behrens
from oracle.distributions.beta import Beta
from oracle.distributions.compound_poisson import CompoundPoisson
from oracle.distributions.correlation import Correlation, HsuR1, HsuR2
from oracle.distributions.gamma import ChiSquared, Gamma
from oracle.distributions.student import Normal, StudentT
from oracle.distributions.variance_ratio import F, FisherZ
from oracle.numerics.certified import Certified

__all__ = [
    "FAMILIES",
    "Behrens",
    "Beta",
    "Certified",
    "ChiSquared",
    "CompoundPoisson",
    "Correlation",
    "Distribution",
    "F",
    "FisherZ",
    "Gamma",
    "HsuR1",
    "HsuR2",
    "Normal",
    "StudentT",
]
