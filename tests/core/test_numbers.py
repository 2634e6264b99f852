"""Numbers as people type them."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cfmnet.core.answers import read_answer
from cfmnet.core.errors import InputError
from cfmnet.core.names import Names
from cfmnet.core.numbers import amount, number, probability

THOUSANDTH = [
    *("0.001", "0,001", ",001", "1E-3", "1,0e-03", "1e\u22123", "1e\u20133", "1 E -3", "\u200b0.001\u00a0"),
    *("0.1%", "0,1 %", "0.1\u202f%", "0.1\uff05", "1/1000", "1 / 1 000", "1\u20441000", "1/1'000", "0,5/500"),
    *("1 in 1000", "1 IN 1\u202f000", "2 out of 2000", "1000/1,000,000", "1/1e3"),
    *("10^-3", "1 x 10^-3", "1\u00d710\u207b\u00b3", "1*10^(-3)", "0,1 \u00b7 10^-2"),
]


@pytest.mark.parametrize("text", THOUSANDTH)
def test_every_spelling_gives_the_same_probability(text):
    assert probability(text) == 0.001


@pytest.mark.parametrize(
    "text",
    [
        *("", "1/", "/1000", "1e", "1e-", "0.1.2", "1/0", "0/0", "-1/-100", "3/2", "1/2/2026", "1 1/200", "1/1000 %"),
        *("1/1,000", "1 in 10.000", "1:1000", "0.1 0.2", "1-3", "10\u00b2", "\u00bd", "nan", "1e999", "5", "-5 %", "%"),
        *("1/1e-320", "1 in", "0.1-0.2", "1E-3/yr", "10-3"),
    ],
)
def test_what_is_not_whole_or_could_mean_two_things_is_refused(text):
    with pytest.raises(InputError):
        probability(text, may_be_a_date=False)


@pytest.mark.parametrize("text", ["1/2", "01/02", "3/31", "1/2000", "12/1999"])
def test_a_table_takes_no_date_for_a_fraction(text):
    with pytest.raises(InputError, match="may be a date"):
        probability(text)
    assert probability(text.replace("/", " in ")) == pytest.approx(float(Fraction(text)))
    assert probability(text, may_be_a_date=False) == pytest.approx(float(Fraction(text)))


@given(st.floats(0, 1e12))
def test_a_printed_number_is_read_back(value):
    assert number(repr(value)) == number(repr(value).replace(".", ",").upper()) == value


def test_the_two_spellings_that_a_refusal_offers_are_both_read():
    for text, thousands, decimal in (("1,000", "1000", "1"), ("2.500", "2500", "2.5"), ("1,125", "1125", "1.1250")):
        with pytest.raises(InputError, match=f"write {thousands} or {decimal}"):
            amount(text)
        assert amount(thousands) == 1000 * amount(decimal)


def test_an_unsure_answer_takes_the_same_spellings():
    states = Names(["low", "middle, or so", "high"], "a state")
    assert read_answer("low:1/3,middle, or so:1/3,high:1/3", states, None) == pytest.approx((1 / 3,) * 3)
    assert read_answer("low:0,25,high:50 %", states, None) == (0.25, 0.25, 0.5)
    with pytest.raises(InputError, match="'1:3' is not a probability"):
        read_answer("low:1:3,high:0.5", states, None)
