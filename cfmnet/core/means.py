"""The way from a parameter's given figures to its mean, in steps that a reviewer can follow with a calculator."""

import math
from functools import lru_cache

from .distributions import Z95, Beta, Distribution, Domain, Lognormal, Normal
from .estimates import distribution_of, figures_of, from_estimate, given_as, opinions_of
from .figures import figure
from .schema import Estimate, Parameter, SignedParameter


def operand(value: float) -> str:
    """A figure that a later step takes up. Results are printed with a digit less, or two."""
    text = f"{value:.5g}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else text


def given_to_mean(said: Parameter, domain: Domain = Domain.PROBABILITY) -> str:
    """The figures as the file gives them, and then the steps to their mean."""
    return ". ".join(filter(None, [given_as(said, domain), steps_to_mean(said, domain)]))


def steps_to_mean(said: Parameter, domain: Domain = Domain.PROBABILITY) -> str:
    """The steps alone. A point value has none."""
    return _steps_to_mean(said.model_dump_json(), domain)


@lru_cache(maxsize=4096)
def _steps_to_mean(parameter: str, domain: Domain) -> str:
    """Fitting takes milliseconds, and the desk words a task again after each edit."""
    said = SignedParameter.model_validate_json(parameter)
    if said.experts:
        return _of_panel(said, domain)
    if said.population:
        return "The mean is as given, beside a table of the percentiles between crews"
    return _of_estimate(said, from_estimate(said, domain))


def shapes_in_words(beta: Beta) -> str:
    """`beta(0.5, 49.5)`."""
    return f"beta({operand(beta.alpha)}, {operand(beta.beta)})"


def mean_of_beta(beta: Beta) -> str:
    """`mean = 1 / (1 + 9) = 0.1000`."""
    alpha = operand(beta.alpha)
    return f"mean = {alpha} / ({alpha} + {operand(beta.beta)}) = {figure(beta.mean, 4)}"


def _of_panel(said: Parameter, domain: Domain) -> str:
    steps, terms, total = [], [], 0.0
    for expert, opinion in opinions_of(said).items():
        distribution = from_estimate(opinion, domain)
        if not {"mean", "value"} & set(figures_of(opinion)):
            steps.append(f"{expert}: {_of_estimate(opinion, distribution)}")
        mean = _signed(distribution.mean)
        terms.append(mean if opinion.weight == 1 else f"{opinion.weight:g} × {mean}")
        total += opinion.weight
    pooled = distribution_of("The panel", said, domain)
    step = f"Pooled mean = ({' + '.join(terms)}) / {total:g} = {figure(pooled.mean, 4)}"
    if isinstance(pooled, Beta):
        step += f", kept as {shapes_in_words(pooled)}, which has the mean and the variance of their mixture"
    return ". ".join([*steps, step])


def _of_estimate(said: Estimate, distribution: Distribution) -> str:
    if isinstance(distribution, Lognormal):
        return _of_lognormal(said, distribution)
    if isinstance(distribution, Beta):
        return _of_beta(said, distribution)
    if isinstance(distribution, Normal) and said.quantiles:
        return f"{_line(said, 'the values')} gives mean {operand(distribution.mean)} and sd {operand(distribution.sd)}"
    return ""


def _line(said: Estimate, values: str) -> str:
    line = "The line" if len(said.quantiles or ()) == 2 else "The least-squares line"
    return f"{line} through {values}, against Φ⁻¹ of their levels,"


def _of_beta(said: Estimate, beta: Beta) -> str:
    shapes = shapes_in_words(beta)
    if said.alpha:
        return mean_of_beta(beta).capitalize()
    if said.quantiles:
        return f"{shapes} fits these best, by least squares on the logit scale; {mean_of_beta(beta)}"
    if said.error_factor:
        solved = f"Solved numerically, {shapes} has this {'mean' if said.mean else 'median'} and sqrt(95 % / 5 %)"
        return solved if said.mean else f"{solved}; {mean_of_beta(beta)}"
    return f"{shapes} has this mean and {'sd' if said.sd else 'the CNI shape of 0.5'}"


def _of_lognormal(said: Estimate, lognormal: Lognormal) -> str:
    """A cut at 1 that changes no printed digit is left out."""
    mu, sigma = operand(lognormal.mu), operand(lognormal.sigma)
    is_cut = abs(lognormal.mu + lognormal.sigma**2 / 2 - math.log(lognormal.mean)) > 1e-6
    if said.quantiles:
        steps = [f"{_line(said, 'their logarithms')} gives μ {mu} and σ {sigma}"]
    elif said.error_factor:
        steps = [f"σ = ln({said.error_factor:.6g}) / {Z95:.5f} = {sigma}"]
    else:
        steps = [f"σ = sqrt(ln(1 + ({said.sd:.6g} / {said.mean:.6g})²)) = {sigma}"]
    if said.median:
        steps.append(f"μ = ln({said.median:.6g}) = {mu}")
    elif said.mean and not is_cut:
        return f"{steps[0]}; μ = ln({said.mean:.6g}) − {sigma}² / 2 = {mu}"
    elif said.mean:
        steps.append(f"μ {mu} is solved numerically")
    formula, mean = f"exp({mu} + {sigma}² / 2)", figure(lognormal.mean, 4)
    if not is_cut:
        return "; ".join([*steps, f"mean = {formula} = {mean}"])
    to_one = f"{operand(-lognormal.mu)} / {sigma}"
    cut = f"a probability's lognormal is cut at 1, so mean = {formula} × Φ({to_one} − {sigma}) / Φ({to_one}) = {mean}"
    return "; ".join([*steps, cut])


def _signed(value: float) -> str:
    return f"({operand(value)})" if value < 0 else operand(value)
