"""The measured errors against SciPy, and the search for the least df against trying every df."""

import math

import pytest

from checks.approximations import exhibits
from checks.approximations.analysis import Plan, best_order
from checks.approximations.samples import Sample, measure, order_name, worst
from checks.approximations.studies import EQUAL, settings
from checks.approximations.thresholds import plan_search, run_search

LEVELS = ("0.05", "0.001")


@pytest.fixture(scope="module")
def analysis():
    return Plan("chi2", "lower", LEVELS, (2, 5, 20)).run(jobs=1)


def test_errors_agree_with_scipy():
    stats = pytest.importorskip("scipy.stats")
    (setting,) = settings("chi2", "lower", ("0.05",))
    errors = measure(setting, 12, 1).errors
    x, truth = stats.norm.ppf(0.05), stats.chi2.ppf(0.05, 12)
    expected = {
        "order 0": 12 + x * math.sqrt(24),
        "order 1": 12 + x * math.sqrt(24) + 2 * (x * x - 1) / 3,
        "Wilson–Hilferty": 12 * (1 - 1 / 54 + x / math.sqrt(54)) ** 3,
        "Fisher's square root": (x + math.sqrt(23)) ** 2 / 2,
    }
    assert errors == pytest.approx({name: abs(y / truth - 1) for name, y in expected.items()})


def test_a_formula_without_a_value_has_infinite_error():
    setting = settings("z", "upper", ("0.001",))[0]
    assert measure(setting, 1, 0).errors["Paulson"] == math.inf


def test_an_exact_formula_is_reported_at_the_resolution():
    setting = settings("behrens", "upper", ("0.05",))[0]
    assert (setting.design, setting.theta_deg) == (EQUAL, 0)
    assert measure(setting, 4, 0, digits=12).errors["Cochran–Cox"] == 1e-12


def test_the_least_df_is_that_found_by_trying_each(analysis):
    cases = settings("chi2", "lower", LEVELS)
    rows = {df: [measure(each, df, 10, digits=9) for each in cases] for df in range(1, 121)}
    found = [each for each in analysis.thresholds if each.df and each.df <= 120]
    assert len(found) > 15
    for each in found:
        short = [
            df for df, row in rows.items() if worst(row, each.approximation) > 10**-each.digits
        ]
        assert each.df == max(short) + 1


def test_a_large_df_is_the_least_of_three_digits(analysis):
    cases = settings("chi2", "lower", LEVELS)
    found = [each for each in analysis.thresholds if each.df and each.df > 1000]
    assert len(found) > 10
    for each in found:
        unit = 10 ** (len(str(each.df - 1)) - 3)
        before, at = (
            worst([measure(case, df, 10) for case in cases], each.approximation)
            for df in (each.df - unit, each.df)
        )
        assert each.df % unit == 0 and before > 10**-each.digits >= at


def test_digits_out_of_reach_are_said_to_be(analysis):
    assert exhibits.least_df(analysis).rows[0][3] == "> 1e15"
    assert "Wilson–Hilferty from df" in exhibits.short_answers(analysis)[2].value
    assert "Fisher's square root not by df 1e15" in exhibits.short_answers(analysis)[2].value


def test_a_setting_that_overtakes_the_worst_decides():
    """The 5% point is made to look the worst at df 1, though the 0.1% point gets there last."""
    name, cases = "Wilson–Hilferty", settings("chi2", "lower", ("0.05", "0.001"))
    honest = [[measure(case, df, 0) for case in cases] for df in (1, 1000)]
    misleading = [[Sample(cases[0], 1, {name: 1e9}), honest[0][1]], honest[1]]
    expected = run_search(plan_search(honest, name, 3, 0))
    assert expected.setting == cases[1]
    assert run_search(plan_search(misleading, name, 3, 0)) == expected


@pytest.mark.parametrize(
    ("exponents", "best", "diverges_from"),
    [
        ([-1, -3, -2.5, -1.9, 0, 1, 2, 3], 1, 3),
        ([-1, -3, -1, -2.5, -1, 0, 1, 2, 3], 1, 4),
        ([-1, -3, -1, 0, 1], 1, None),
        ([-1, -2, -3, -4, -5, -6], 5, None),
    ],
)
def test_divergence_needs_a_run_of_bad_orders(exponents, best, diverges_from):
    errors = {order_name(order): 10.0**exponent for order, exponent in enumerate(exponents)}
    found = best_order([Sample(None, 5, errors)], len(exponents) - 1)
    assert (found.order, found.diverges_from) == (best, diverges_from)
