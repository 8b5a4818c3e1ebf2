import re

import pytest

from reports.pages.mathml import typeset, typeset_pair


def marked(markup):
    return re.findall(r'class="differs"[^>]*>([^<]*)<', markup)


@pytest.mark.parametrize(
    ("printed", "corrected", "left", "right"),
    [
        (r"\frac{x^2+17}{96}", r"\frac{x^2-17}{96}", ["+"], ["−"]),
        (r"u^2(1+v)", r"u^3(1+v)", ["2"], ["3"]),
        (r"e^{-x}", r"\pi e^{-x}", [], ["π"]),
        (r"\frac{a2}{b}", r"\frac{a}{2b}", ["2"], ["2"]),
        (r"\sqrt{n}\,\pi", r"\sqrt{n\pi}", ["π"], ["π"]),
        (r"a+b", r"a + b", [], []),
    ],
)
def test_only_the_difference_is_marked(printed, corrected, left, right):
    assert [marked(side) for side in typeset_pair(printed, corrected)] == [left, right]


def test_a_long_formula_can_break_between_terms_but_not_after_a_bracket():
    assert typeset("y = -a + b(-c)").count("<math") == 3


def test_text_in_a_formula_stays_text():
    assert "<script" not in typeset(r"a < b \text{<script>}")
