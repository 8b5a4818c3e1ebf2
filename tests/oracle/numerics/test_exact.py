import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from oracle.numerics.exact import describe, to_exact

DOUBLE_TENTH = fmpq(*(0.1).as_integer_ratio())


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("0.1", fmpq(1, 10)),
        (" -.5E+1 ", fmpq(-5)),
        ("−2.", fmpq(-2)),
        ("1/3", fmpq(1, 3)),
        ("0x1.8p-3", fmpq(3, 16)),
        ("0e99999999999", fmpq(0)),
        ("1" + "0" * 5000, fmpq(10) ** 5000),
        ("Inf", math.inf),
        ("-∞", -math.inf),
        (Decimal("0.1"), fmpq(1, 10)),
        (Fraction(2, 7), fmpq(2, 7)),
        (0.1, DOUBLE_TENTH),
        (mpmath.mpf(0.1), DOUBLE_TENTH),
        (-mpmath.inf, -math.inf),
        (arb(0.1), DOUBLE_TENTH),
        (np.float32(0.375), fmpq(3, 8)),
        (np.int64(7), fmpq(7)),
    ],
    ids=describe,
)
def test_an_input_means_exactly_what_it_says(value, expected):
    assert to_exact(value, "x") == expected


@pytest.mark.parametrize(
    "value",
    [
        "",
        ".",
        "e5",
        "1e",
        "1,5",
        "1_0",
        "٣",
        "nan",
        "0x",
        "1/0",
        "1e1000001",
        "9" * 100_001,
        math.nan,
        Decimal("NaN"),
        mpmath.nan,
        mpmath.mpf("1e-99999999999"),
        arb(1, 1),
        1j,
        [1],
    ],
    ids=describe,
)
def test_anything_else_is_refused_by_name(value):
    with pytest.raises(ValueError, match=r"^level = "):
        to_exact(value, "level")


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_doubles_read_back_from_hexadecimal(double):
    assert to_exact(double.hex(), "x") == fmpq(*double.as_integer_ratio())


@settings(max_examples=1000)
@given(st.text("0123456789.e+-/ x", max_size=7) | st.text(max_size=4))
def test_any_text_is_read_as_python_reads_it_or_is_refused_in_printable_words(text):
    try:
        exact = to_exact(text, "x")
    except ValueError as error:
        assert str(error).startswith("x = ") and str(error).isprintable()
    else:
        if "x" in text or isinstance(exact, float):
            assert float(exact) == float.fromhex(text.replace("∞", "inf"))
        else:
            expected = Fraction("".join(text.split()).replace("−", "-"))
            assert exact == fmpq(expected.numerator, expected.denominator)
