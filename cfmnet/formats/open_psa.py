"""Basic events in the Open-PSA Model Exchange Format."""

import math
from collections.abc import Iterable, Iterator, Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from ..core.distributions import Distribution
from ..core.figures import figure
from ..core.names import listed
from ..core.notes import Note, Topic
from ..study.spread import LEVELS, Spread, error_factor_of
from .files import xml_safe
from .foreign import identifiers
from .model_writer import Content

_POOR_FIT = 1.2
_MOST_FITS_NOTED = 10


def spelt(names: Iterable[str]) -> dict[str, str]:
    """What Open-PSA calls each name. One that it can spell stays as it is."""
    names = sorted(names, key=lambda name: identifiers([name], longest=200, hyphens=True) != [name])
    return dict(zip(names, identifiers(names, longest=200, hyphens=True), strict=True))


def basic_events(events: Mapping[str, tuple[str, Spread]], names: Mapping[str, str]) -> Content:
    """The file for events with their labels. `names` says how each is `spelt`."""
    root = Element("opsa-mef")
    data, histograms = SubElement(root, "model-data"), []
    poor_fits: dict[str, Note] = {}
    notes = [
        Note(Topic.EXPORT, f"Open-PSA cannot spell {name}, which is {names[name]} there.")
        for name in events
        if names[name] != name
    ]
    for name, (label, spread) in events.items():
        event = SubElement(data, "define-basic-event", name=names[name])
        SubElement(event, "label").text = " ".join(xml_safe(label).split()) or names[name]
        if forms := sorted(_forms(spread), key=lambda form: misfit(spread, form[0])):
            event.append(forms[0][1])
            p95 = float(forms[0][0].quantiles(0.95))
            if spread.p95 and not 1 / _POOR_FIT < p95 / spread.p95 < _POOR_FIT:
                problem = (
                    f"{name} is a {forms[0][0].family} there, with the same mean, and with a 95th percentile of "
                    f"{figure(p95)} in place of {figure(spread.p95)}."
                )
                poor_fits[name] = Note(Topic.EXPORT, problem)
        elif (histogram := _histogram(spread)) is not None:
            event.append(histogram)
            histograms.append(name)
        else:
            event.append(_number(spread.mean))
    notes += list(poor_fits.values())[:_MOST_FITS_NOTED]
    if others := list(poor_fits)[_MOST_FITS_NOTED:]:
        problem = f"These also keep their mean there, but not their 95th percentile: {listed(others)}."
        notes.append(Note(Topic.EXPORT, problem))
    indent(root)
    warning = Note(
        Topic.EXPORT,
        f"SCRAM accepts no lognormal or beta for {listed(histograms)}, since its tail comes near 1, so the file has a "
        "histogram. SCRAM reads the second figure of a bin as its weight, and the standard's text as its value: in "
        "another tool, check the mean.",
    )
    text = f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'
    return Content(text, tuple(notes), (warning,) if histograms else ())


def _forms(spread: Spread) -> Iterator[tuple[Distribution, Element]]:
    """The fitted distributions that SCRAM 0.16 accepts. It refuses one whose tail it thinks can pass 1."""
    from scipy.special import betainc

    if (lognormal := spread.lognormal) and lognormal.mu + 3 * lognormal.sigma < -1e-6:
        yield lognormal, _element("lognormal-deviate", *map(_number, (spread.mean, error_factor_of(lognormal), 0.95)))
    if beta := spread.beta:
        if betainc(beta.beta, beta.alpha, 0.01) < 1e-18:
            yield beta, _element("beta-deviate", _number(beta.alpha), _number(beta.beta))
        elif betainc(beta.alpha, beta.beta, 0.01) < 1e-18:
            mirrored = _element("beta-deviate", _number(beta.beta), _number(beta.alpha))
            yield beta, _element("sub", _number(1.0), mirrored)


def misfit(spread: Spread, fitted: Distribution) -> float:
    """The upper tail counts most, since that is what a risk model feels."""
    pairs = zip((spread.p05, spread.p50, spread.p95), fitted.quantiles([0.05, 0.5, 0.95]), strict=True)
    gaps = [abs(math.log(max(drawn or 0, 1e-300) / max(of_fit, 1e-300))) for drawn, of_fit in pairs]
    return float(np.minimum(gaps, 5) @ [0.1, 1, 5])


def _histogram(spread: Spread) -> Element | None:
    """Bins between quantiles of the draws, with weights tilted slightly so that the mean is the event's own."""
    from scipy.optimize import brentq
    from scipy.special import softmax

    if not spread.varies:
        return None
    # Tools that read doubles refuse the subnormal ones.
    edges, first = np.unique(np.where(spread.curve < 1e-300, 0, spread.curve), return_index=True)
    middles = (edges[1:] + edges[:-1]) / 2
    if len(edges) < 3 or not middles[0] < spread.mean < middles[-1]:
        return None
    logs, z = np.log(np.diff([*LEVELS[first[:-1]], 1])), (middles - spread.mean) / np.ptp(middles)
    tilt = brentq(lambda t: softmax(logs + t * z) @ z, -1e12, 1e12, xtol=1e-13, maxiter=500)
    pairs = zip(edges[1:], np.maximum(softmax(logs + tilt * z), 1e-300), strict=True)
    return _element("histogram", _number(edges[0]), *(_element("bin", *map(_number, pair)) for pair in pairs))


def _number(value: float) -> Element:
    return Element("float", value=repr(float(value)))


def _element(tag: str, *children: Element) -> Element:
    element = Element(tag)
    element.extend(children)
    return element
