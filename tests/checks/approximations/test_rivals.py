"""Each formula in common use, against the way that it is usually stated."""

import math
from statistics import NormalDist

import pytest
from flint import arb, fmpq

from checks.approximations import rivals
from oracle import StudentT

X = NormalDist().inv_cdf(0.975)
# The estimated variances of two means, on 6 and 20 df, with θ = 30°.
FIRST, SECOND, BEHRENS = 1.5, 4.5, {"df1": fmpq(6), "df2": fmpq(20), "theta_deg": fmpq(30)}


def student(df):
    return StudentT(df).isf("0.025", digits=15).ball


def value(rival, **parameters):
    return float(rival.quantile(arb(X), student, **parameters))


def test_cochran_and_cox_weight_each_t_by_its_variance():
    expected = (FIRST * float(student(6)) + SECOND * float(student(20))) / (FIRST + SECOND)
    assert value(rivals.COCHRAN_COX, **BEHRENS) == pytest.approx(expected, rel=1e-12)


def test_welch_takes_satterthwaites_df():
    df = (FIRST + SECOND) ** 2 / (FIRST**2 / 6 + SECOND**2 / 20)
    assert value(rivals.WELCH, **BEHRENS) == pytest.approx(float(student(df)), rel=1e-12)


def test_welch_is_normal_where_only_the_known_variance_counts():
    parameters = {"df1": math.inf, "df2": fmpq(3), "theta_deg": fmpq(90)}
    assert value(rivals.WELCH, **parameters) == pytest.approx(X, rel=1e-12)


def test_the_roots_of_chi2_are_normal():
    cube_root = (value(rivals.WILSON_HILFERTY, df=fmpq(7)) / 7) ** (1 / 3)
    assert (cube_root - 1 + 2 / 63) / math.sqrt(2 / 63) == pytest.approx(X, rel=1e-12)
    square_root = math.sqrt(2 * value(rivals.SQUARE_ROOT, df=fmpq(7)))
    assert square_root - math.sqrt(13) == pytest.approx(X, rel=1e-12)


def test_paulsons_ratio_of_cube_roots_is_normal():
    root = math.exp(2 * value(rivals.PAULSON, df1=fmpq(5), df2=fmpq(12)) / 3)
    a, b = 2 / 45, 2 / 108
    assert ((1 - b) * root - (1 - a)) / math.sqrt(b * root**2 + a) == pytest.approx(X, rel=1e-12)


def test_fisher_and_cochran_solve_for_z():
    z = value(rivals.FISHER_COCHRAN, df1=fmpq(24), df2=fmpq(60))
    weight = (X**2 + 3) / 6
    deviate = (z + (1 / 24 - 1 / 60) * (weight - 1 / 6)) * math.sqrt(240 / 7 - weight)
    assert deviate == pytest.approx(X, rel=1e-12)
