"""Numbers and ranges as people write them."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oracle.numerics.exact import to_exact
from reports.reading.numbers import (
    COMMA,
    POINT,
    AmbiguousNumberError,
    NumberStyle,
    is_missing,
    is_number,
)
from reports.reading.ranges import parse_list
from reports.reading.workbook import shown_as

NUMBER_LIKE = st.text("0123456789.,eE+-−%° /xp∞inf():", max_size=14)


@pytest.mark.parametrize(
    ("cell", "numeral"),
    [
        ("2.120", "2.120"),
        (" +.025 ", "0.025"),
        ("2,5", "2.5"),
        ("0,025", "0.025"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1 234", "1234"),
        ("1,234,567", "1234567"),
        ("0.1%", "0.001"),
        ("97.5 %", "0.975"),
        ("1,250%", "0.01250"),
        ("22.5°", "22.5"),
        ("−1E-05", "-1E-05"),
        ("２．５", "2.5"),
        ("1·96", "1.96"),
        ("−∞", "-inf"),
        ("0.1000000000000000000000000001", "0.1000000000000000000000000001"),
    ],
)
def test_only_the_spelling_changes(cell, numeral):
    assert NumberStyle().numeral(cell, "x") == numeral


@pytest.mark.parametrize("cell", ["10²", "1,2,3", "1..2", "12 34", "1e", "--1", "1.5kg", "5,", "."])
def test_what_is_not_one_number_is_refused(cell):
    assert not is_number(cell)
    with pytest.raises(ValueError, match=r"x = .* is not a number"):
        NumberStyle().numeral(cell, "x")


@pytest.mark.parametrize(
    ("cell", "mark", "other"), [("1,234", POINT, COMMA), ("1.234", COMMA, POINT)]
)
def test_a_thousand_or_a_decimal_is_never_guessed(cell, mark, other):
    with pytest.raises(AmbiguousNumberError, match="--decimal-mark"):
        NumberStyle(mark).numeral(cell, "x")
    assert NumberStyle(mark, stated=True).numeral(cell, "x") == "1234"
    assert NumberStyle(other, stated=True).numeral(cell, "x") == "1.234"


@given(st.decimals(-(10**9), 10**9, places=4), st.booleans())
def test_a_written_decimal_reads_back(value, grouped):
    text = f"{value:,f}" if grouped else f"{value:f}"
    swapped = text.translate(str.maketrans(".,", ",."))
    for cell, mark in ((text, POINT), (swapped, COMMA)):
        assert Decimal(NumberStyle(mark).numeral(cell, "x")) == value


@settings(max_examples=500)
@given(NUMBER_LIKE, st.sampled_from([POINT, COMMA]), st.booleans())
def test_any_cell_is_read_or_refused_by_name(cell, mark, stated):
    try:
        to_exact(NumberStyle(mark, stated).numeral(cell, "x"), "x")
    except ValueError as error:
        assert str(error).startswith("x ")
    else:
        assert is_number(cell) and not is_missing(cell)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1..3,10,inf", "1 2 3 10 inf"),
        ("40..120:40", "40 80 120"),
        ("0(15)45", "0 15 30 45"),
        ("0.1..0.3:0.1", "0.1 0.2 0.3"),
        ("3..1", "3 2 1"),
        ("1..8:3", "1 4 7"),
        ("-0.5..0.5:0.5", "-0.5 0.0 0.5"),
        ("5%, 1%, 0.05", "0.05 0.01"),
    ],
)
def test_a_list_is_expanded_exactly(text, values):
    assert parse_list(text, "--df") == values.split()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1..1e11", "too long"),
        ("1..inf", "has no end"),
        ("1..5:0", "step of zero"),
        ("0.1..0.5", "needs a step"),
        ("1-30", "a range is like 1..30"),
        ("0,025", "ambiguous"),
        ("1...5", "ambiguous"),
        ("1,,2", "is empty"),
        ("0..1e-99999:1e-99999", "list them instead"),
    ],
)
def test_a_bad_list_names_its_cause(text, cause):
    with pytest.raises(ValueError, match=f"--df.*{cause}"):
        parse_list(text, "--df")


@settings(max_examples=500)
@given(
    st.lists(NUMBER_LIKE | st.sampled_from(["..", "1", "2.5", ",", ":"]), max_size=5).map("".join)
)
def test_any_list_is_numbers_or_is_refused_by_name(text):
    try:
        values = parse_list(text, "--df")
    except ValueError as error:
        assert "--df" in str(error)
    else:
        assert values and all(to_exact(value, "") is not None for value in values)


@given(st.integers(-999, 999), st.integers(1, 99), st.integers(0, 30))
def test_a_range_meets_no_rounding(first, step, count):
    text = f"{first / 100:.2f}..{(first + step * count) / 100:.2f}:{step / 100:.2f}"
    expected = [Fraction(first + step * k, 100) for k in range(count + 1)]
    assert list(map(Fraction, parse_list(text, "--df"))) == expected


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        ("2.12", "0.000", "2.120"),
        ("2.119905", "#,##0.00", "2.12"),
        ("2.12", "General", "2.12"),
        ("2.1", "0.0##", "2.1"),
        ("-2.125", "0.0;[Red](0.00)", "-2.13"),
        ("0.025", "0.0%", "0.025"),
        ("31820.5", "0.00E+00", "3.18E+4"),
        ("2.12", '0.0" in 0.000"', "2.1"),
    ],
)
def test_a_workbook_shows_what_its_format_says(value, number_format, shown):
    assert shown_as(Decimal(value), number_format) == shown
