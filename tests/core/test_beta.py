import math

import pytest
from pytest import approx
from scipy import stats

from cfmnet.core.distributions import Beta, cni
from cfmnet.core.estimates import from_estimate, pool
from cfmnet.core.schema import Estimate

HEPS = [1e-7, 1e-5, 1e-3, 0.05]


def fitted(**figures):
    found = from_estimate(Estimate(**figures))
    return stats.beta(found.alpha, found.beta)


@pytest.mark.parametrize(
    ("mean", "shapes"), [(0.001, (0.5, 499.5)), (1e-4, (0.5, 4999.5)), (0.999, (499.5, 0.5)), (1, (50000, 0.5))]
)
def test_cni_priors_of_groth_table_3(mean, shapes):
    assert cni(mean).shapes == approx(shapes)


@pytest.mark.parametrize("hep", HEPS)
def test_each_form_meets_what_was_said(hep):
    one = fitted(mean=hep, sd=hep / 2)
    assert (one.mean(), one.std()) == approx((hep, hep / 2), rel=1e-9)
    for word, centre in (("median", "median"), ("mean", "mean")):
        one = fitted(**{word: hep}, error_factor=5)
        assert getattr(one, centre)() == approx(hep, rel=1e-6)
        assert math.sqrt(one.ppf(0.95) / one.ppf(0.05)) == approx(5, rel=1e-6)
    assert fitted(quantiles={0.05: hep, 0.95: 10 * hep}).ppf([0.05, 0.95]) == approx([hep, 10 * hep], rel=1e-6)


def test_three_quantiles_of_a_beta_give_it_back():
    levels = [0.1, 0.5, 0.9]
    quantiles = dict(zip(levels, stats.beta(2, 3e6).ppf(levels).tolist(), strict=True))
    assert fitted(quantiles=quantiles).args == approx((2, 3e6), rel=1e-5)


def test_the_pool_has_the_mixtures_mean_and_variance():
    one, other = stats.beta(2, 200), stats.beta(5, 20)
    pooled = pool([Beta.of(2, 200), Beta.of(5, 20)], [3, 1])
    moments = [0.75 * one.moment(i) + 0.25 * other.moment(i) for i in (1, 2)]
    assert [stats.beta(pooled.alpha, pooled.beta).moment(i) for i in (1, 2)] == approx(moments)
