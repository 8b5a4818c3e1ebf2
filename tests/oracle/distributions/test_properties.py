"""What must hold of the eight basic families, whatever the parameters and the precision."""

from fractions import Fraction

from flint import arb
from hypothesis import example, given, settings
from hypothesis import strategies as st

from oracle import Behrens, Beta, ChiSquared, F, FisherZ, Gamma, Normal, StudentT
from oracle.distributions.base import FUNCTIONS, METHODS
from oracle.numerics.precision import working_precision


def decades(low, high):
    """Three-digit numbers from 10^low to just under 10^high."""
    return st.builds(
        lambda mantissa, power: mantissa * Fraction(10) ** (power - 2),
        st.integers(100, 999),
        st.integers(low, high - 1),
    )


shapes = st.integers(1, 60) | decades(-2, 3) | decades(3, 15)
freedoms = shapes | st.just("inf")
behrens_freedoms = st.integers(1, 40) | decades(-1, 3) | decades(3, 12) | st.just("inf")
angles = st.integers(0, 90) | decades(-9, 1) | decades(-9, 1).map(lambda gap: 90 - gap)
tails = decades(-3, 0) | decades(-300, -3)

behrens_laws = st.builds(Behrens, behrens_freedoms, behrens_freedoms, angles)
symmetric_laws = st.builds(Normal) | st.builds(StudentT, freedoms) | behrens_laws
laws = st.one_of(
    symmetric_laws,
    st.builds(ChiSquared, shapes),
    st.builds(Gamma, shapes),
    st.builds(Beta, shapes, shapes),
    *(st.builds(family, freedoms, shapes) for family in (F, FisherZ)),
    *(st.builds(family, shapes, freedoms) for family in (F, FisherZ)),
)
QUANTILE_OF = {"cdf": "ppf", "sf": "isf"}


def argument_for(law, function, p):
    return p if function in ("ppf", "isf") else str(law.ppf(p, digits=12))


@settings(max_examples=60)
@given(laws, tails, st.sampled_from(["cdf", "sf"]), st.integers(5, 40))
def test_the_tail_passes_p_between_the_ends_of_the_quantile_ball(law, p, tail, digits):
    ball = getattr(law, QUANTILE_OF[tail])(p, digits).ball
    with working_precision(400):
        ball += arb(0, abs(ball) * arb(10) ** -(digits + 3) if ball != 0 else 1e-9)
        ends = ball.lower(), ball.upper()
    # A tail such as exp(−1e5000) has no text, and its logarithm says as much.
    logs = [getattr(law, f"log{tail}")(end, 15) for end in ends]
    with working_precision(400):
        log_p = (arb(p.numerator) / p.denominator).log().mid()
    assert [log.compare(log_p) for log in logs] == ([-1, 1] if tail == "cdf" else [1, -1])


@given(laws, tails, decades(-6, -1))
def test_quantiles_rise_with_p(law, p, gap):
    smaller = p * (1 - gap)
    for left, right in ((law.ppf(smaller), law.ppf(p)), (law.isf(p), law.isf(smaller))):
        # A beta quantile may lie nearer to 1 than any fixed precision can tell.
        assert left.ball < right.ball or (isinstance(law, Beta) and float(left) == 1)


@given(laws, decades(-3, 0))
def test_the_two_tails_make_one_and_their_logarithms_match(law, p):
    x = str(law.ppf(p, digits=30))
    lower, upper = law.cdf(x, 30).ball, law.sf(x, 30).ball
    with working_precision(200):
        assert (lower + upper).contains(1)
        assert law.logcdf(x, 30).ball.exp().overlaps(lower)
        assert law.logsf(x, 30).ball.exp().overlaps(upper)


@settings(max_examples=60)
@given(laws, st.sampled_from(FUNCTIONS), tails, st.integers(1, 70), st.sampled_from(METHODS))
@example(Behrens(13, 10, 21), "isf", Fraction(1, 200), 1, "integral")
def test_a_ball_is_tight_and_holds_the_other_route_at_more_digits(law, function, p, digits, method):
    x, (other,) = argument_for(law, function, p), set(METHODS) - {method}
    rough = getattr(law, function)(x, digits, method)
    fine = getattr(law, function)(x, digits + 25, other)
    assert rough.ball.overlaps(fine.ball)
    assert str(rough) == fine.to_digits(digits)
    with working_precision(64):
        assert rough.ball.is_exact() or rough.ball.rad() < abs(rough.ball) * arb(10) ** -digits


@given(symmetric_laws, tails, decades(-5, 3))
def test_symmetric_laws_are_symmetric(law, p, x):
    assert float(law.ppf(p, 17)) == -float(law.isf(p, 17)) == float(law.isf(1 - p, 17))
    assert str(law.cdf(-x, 20)) == str(law.sf(x, 20))
    assert str(law.pdf(-x, 20)) == str(law.pdf(x, 20))


@given(behrens_freedoms, behrens_freedoms, angles, tails)
def test_swapping_the_samples_turns_the_angle(df1, df2, theta, p):
    swapped = Behrens(df2, df1, 90 - theta)
    assert str(Behrens(df1, df2, theta).isf(p, 25)) == str(swapped.isf(p, 25))


@given(shapes, shapes, tails, st.integers(1, 999))
def test_swapping_the_shapes_reflects_the_law(a, b, p, thousandths):
    x = Fraction(thousandths, 1000)
    assert str(Beta(a, b).cdf(x)) == str(Beta(b, a).sf(1 - x))
    assert str(F(a, b).cdf(x)) == str(F(b, a).sf(1 / x))
    assert str(FisherZ(a, b).ppf(p)).lstrip("-") == str(FisherZ(b, a).isf(p)).lstrip("-")


@given(laws, st.integers(1, 99))
def test_the_density_is_the_slope_of_the_tail(law, percent):
    x = Fraction(str(law.ppf(Fraction(percent, 100), digits=30)))
    if isinstance(law, Beta) and x == 1:
        x = Fraction(999, 1000)
    step = (abs(x) or 1) * Fraction(1, 10**45)
    tail = law.cdf if percent < 50 else law.sf
    rise = [tail(x + side * step, 65).ball for side in (-1, 1)]
    with working_precision(300):
        slope = abs(rise[1] - rise[0]) * step.denominator / (2 * step.numerator)
        assert abs(slope / law.pdf(x, 20).ball - 1) < 1e-9
