import pytest

from tests.retracing import agrees, evaluate, parse, retrace


def test_the_calculator():
    assert evaluate("1 − (1 - 0.5)(1 - 0.5) × 2^2 / 1,000") == 0.999
    assert evaluate("min(1, Φ(0) + ln(exp(2)))") == 1
    assert agrees(0.012349, "0.0123") and not agrees(0.0125, "0.0123") and not agrees(0.52, "0.5")


def test_a_wrong_step_is_found():
    assert retrace(parse("<table><tr><td>a=b: 2 × (1 + 2) = <b>6</b>, since 3 are</td></tr></table>")) == ["6"]
    with pytest.raises(AssertionError, match="gives 6"):
        retrace(parse("<p>So 2 × (1 + 2) = 7.</p>"))
