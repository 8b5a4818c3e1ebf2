"""An assertion for other projects' test suites."""

import math
from typing import SupportsFloat

from oracle.distributions.base import FUNCTIONS, Distribution
from oracle.numerics.exact import Number, describe
from oracle.numerics.ulps import precision_named, printed_value

__all__ = ["assert_ulp_close"]


def assert_ulp_close(
    returned: SupportsFloat,
    distribution: Distribution,
    function: str,
    x: Number,
    *,
    max_ulp: float = 4,
    precision: str = "double",
) -> None:
    """Fail unless `returned` is within `max_ulp` ulps of `distribution.function(x)`.

        assert_ulp_close(scipy.stats.t.isf(0.025, 10), StudentT(df=10), "isf", 0.025)

    Give the oracle the same floats that the code under test had. A NaN never passes. Zero and
    infinity pass where the true value underflows or overflows. `precision` may be "single".
    """
    __tracebackhide__ = True  # pytest then points at the caller's line
    grid = precision_named(precision)
    if function not in FUNCTIONS:
        raise ValueError(f"function = {describe(function)} must be one of {', '.join(FUNCTIONS)}")
    if not 0 <= max_ulp < math.inf:
        raise ValueError(f"max_ulp = {describe(max_ulp)} must be finite, and 0 or more")
    truth = getattr(distribution, function)(x)
    value = grid.nearest(float(returned))
    error = grid.ulp_error(value, printed_value(str(truth)))
    if not abs(error) <= max_ulp:
        raise AssertionError(
            f"{distribution!r}.{function}({x!r}) is off by {error:+.6g} ulps "
            f"in {grid.name} precision; at most {max_ulp:g} allowed\n"
            f"  returned   {value!r}\n"
            f"  true value {truth.to_digits(20)}"
        )
