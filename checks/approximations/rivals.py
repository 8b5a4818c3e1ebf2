"""The approximations in common use.

Each takes the normal deviate x, a function that gives Student's t at the same level for any df,
and the distribution's parameters. A formula that has no value there gives NaN.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from flint import arb, fmpq

from oracle.numerics.exact import Exact
from oracle.series.substitution import reciprocal

Student = Callable[[Exact], arb]


@dataclass(frozen=True)
class Rival:
    name: str
    description: str
    quantile: Callable[..., arb]


def _normal(x: arb, student: Student, df: fmpq) -> arb:
    return x


def _cochran_cox(x: arb, student: Student, df1: Exact, df2: Exact, theta_deg: fmpq) -> arb:
    sine, cosine = arb.sin_cos_pi_fmpq(theta_deg / 180)
    return sine * sine * student(df1) + cosine * cosine * student(df2)


def _welch(x: arb, student: Student, df1: Exact, df2: Exact, theta_deg: fmpq) -> arb:
    sine, cosine = arb.sin_cos_pi_fmpq(theta_deg / 180)
    inverse = sine**4 * reciprocal(df1) + cosine**4 * reciprocal(df2)
    # The oracle takes exact df. Rounding these moves t by less than the least error reported.
    return student(math.inf if inverse.is_zero() else 1 / inverse.mid().fmpq())


def _wilson_hilferty(x: arb, student: Student, df: fmpq) -> arb:
    variance = 2 / (9 * df)
    return (1 - variance + x * arb(variance).sqrt()) ** 3 * df


def _square_root(x: arb, student: Student, df: fmpq) -> arb:
    return (x + arb(2 * df - 1).sqrt()) ** 2 / 2


def _fisher_cochran(x: arb, student: Student, df1: fmpq, df2: fmpq) -> arb:
    harmonic_mean = 2 / (1 / df1 + 1 / df2)
    return x / (harmonic_mean - (x * x + 3) / 6).sqrt() - (x * x + 2) / 6 * (1 / df1 - 1 / df2)


def _paulson(x: arb, student: Student, df1: fmpq, df2: fmpq) -> arb:
    a, b = 2 / (9 * df1), 2 / (9 * df2)
    root = (b * (1 - a) ** 2 + a * (1 - b) ** 2 - x * x * a * b).sqrt()
    cube_root = (x * root + (1 - a) * (1 - b)) / ((1 - b) ** 2 - x * x * b)
    return cube_root.log() * 3 / 2


NORMAL = Rival("normal", "The normal deviate x, which is also the series at order 0.", _normal)
COCHRAN_COX = Rival("Cochran–Cox", "sin²θ·t(df1) + cos²θ·t(df2).", _cochran_cox)
WELCH = Rival(
    "Welch–Satterthwaite",
    "t on 1/(sin⁴θ/df1 + cos⁴θ/df2) degrees of freedom. Welch's test answers a different, "
    "frequentist question: it aims at the nominal size over repeated samples, not at Behrens' "
    "fiducial quantile. Its distance from d is no fault of that test.",
    _welch,
)
WILSON_HILFERTY = Rival(
    "Wilson–Hilferty", "df·(1 − v + x·√v)³, with v = 2/(9·df).", _wilson_hilferty
)
SQUARE_ROOT = Rival("Fisher's square root", "(x + √(2·df − 1))²/2.", _square_root)
FISHER_COCHRAN = Rival(
    "Fisher–Cochran",
    "x/√(h − (x² + 3)/6) − (1/df1 − 1/df2)·(x² + 2)/6, with h the harmonic mean of the df.",
    _fisher_cochran,
)
PAULSON = Rival("Paulson", "Wilson and Hilferty's cube root, for both χ² in the ratio.", _paulson)
