"""The basic events of an Open-PSA model, each with its mean."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from statistics import NormalDist
from xml.etree.ElementTree import Element

from ..core.distributions import Z95
from ..core.errors import InputError
from ..core.limits import TABLE_BYTES
from ..core.notes import Note, Topic
from ..core.numbers import number
from .basic_event import BasicEvent, BasicEventList, event_list
from .files import FilePath, decode, read_bytes, unzipped
from .foreign import LineError
from .xml_tree import line_of, parse_xml


def _lognormal_mean(first: float, second: float, level: float | None = None) -> float:
    """From the mean, the error factor and its level; or from the mean and standard deviation of the logarithm."""
    return first if level else math.exp(first + second**2 / 2)


_PLAIN = "Give it a plain <float>."
_DEEPEST = 50
_ARITHMETIC = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "div": operator.truediv}
_MEANS: Mapping[str, Callable[..., float]] = {
    "exponential": lambda rate, time: -math.expm1(-rate * time),
    "uniform-deviate": lambda low, high: (low + high) / 2,
    "normal-deviate": lambda mean, sd: mean,
    "gamma-deviate": lambda shape, scale: shape * scale,
    "beta-deviate": lambda alpha, beta: alpha / (alpha + beta),
    "lognormal-deviate": _lognormal_mean,
}
"""Each expression at the means of its arguments, which is the point value that SCRAM takes."""


def read_open_psa(path: FilePath) -> BasicEventList:
    """No other file is opened, so the parameters must stand in this one."""
    try:
        root = parse_xml(decode(unzipped(read_bytes(path, TABLE_BYTES), TABLE_BYTES, path), path))
    except LineError as error:
        raise InputError(error.note, subject=f"{path}, line {error.line}") from None
    if root.tag != "opsa-mef":
        raise InputError("this is not an Open-PSA model.", "Give a file that starts with <opsa-mef>.", subject=path)
    problem = "The files that it includes were not read."
    is_part = any(element.tag.endswith("include") for element in root.iter())
    notes = [Note(Topic.INPUT, problem, "Give the one with the human events.", (str(path),))] if is_part else []
    return event_list(_events(root, path), notes)


def _events(root: Element, path: FilePath) -> Iterator[tuple[str, BasicEvent | Note]]:
    parameters: dict[str, list[Element]] = {}
    for parameter in root.iter("define-parameter"):
        parameters.setdefault(parameter.get("name", "").strip(), []).append(parameter)
    expressions = _Expressions(parameters)
    for element in root.iter("define-basic-event"):
        name, place = element.get("name", "").strip(), f"{path}, line {line_of(element)}"
        if not name:
            raise InputError("The basic event has no name.", "Give it one.", subject=place)
        try:
            expression = expressions.resolved(element)
            mean, uncertainty = expressions.mean(expression), expressions.uncertainty(expression)
            if not 0 <= mean < math.inf:
                raise InputError(f"{mean:g} is not a probability.", _PLAIN)
        except InputError as error:
            yield name, error.note.about(name).about(place)
        except (TypeError, ArithmeticError, ValueError, RecursionError):
            yield name, Note(Topic.INPUT, "Its expression has wrong arguments, or a loop.", _PLAIN, (place, name))
        else:
            yield name, BasicEvent(mean, " ".join(element.findtext("label", "").split()), *uncertainty, place=place)


class _Expressions:
    """Works out the expressions of one file."""

    def __init__(self, parameters: Mapping[str, list[Element]]) -> None:
        self._parameters = parameters
        self._means: dict[Element, float] = {}

    def resolved(self, element: Element) -> Element:
        """The expression that a definition or a parameter stands for."""
        for _ in range(_DEEPEST):
            if element.tag == "parameter":
                name = element.get("name", "").strip()
                if len(definitions := self._parameters.get(name, [])) != 1:
                    raise InputError(f"The file does not define the parameter {name} exactly once.", _PLAIN)
                element = definitions[0]
            if not element.tag.startswith("define-"):
                return element
            inner = [child for child in element if child.tag not in ("label", "attributes")]
            if len(inner) != 1:
                raise InputError("It has no figure." if not inner else "It has several figures.", _PLAIN)
            element = inner[0]
        raise InputError("Its parameters name each other in a loop.", _PLAIN)

    def mean(self, element: Element) -> float:
        """The expression's point value."""
        element = self.resolved(element)
        if element not in self._means:
            self._means[element] = self._worked_out(element)
        return self._means[element]

    def _worked_out(self, element: Element) -> float:
        if element.tag in ("float", "int"):
            return number(element.get("value", ""))
        if element.tag == "histogram":
            start, *bins = element
            edges = [self.mean(start), *(self.mean(edge) for edge, _ in bins)]
            weights = [self.mean(weight) for _, weight in bins]
            middles = [(low + high) / 2 for low, high in zip(edges, edges[1:], strict=False)]
            return math.fsum(m * w for m, w in zip(middles, weights, strict=True)) / math.fsum(weights)
        if element.tag in _ARITHMETIC:
            return float(reduce(_ARITHMETIC[element.tag], map(self.mean, element)))
        if element.tag not in _MEANS:
            raise InputError(f"cfmnet does not work out <{element.tag}>.", _PLAIN)
        return _MEANS[element.tag](*map(self.mean, element))

    def uncertainty(self, expression: Element) -> tuple[str, float | None]:
        """The `family` and `spread` of a `BasicEvent`."""
        if expression.tag == "lognormal-deviate":
            _, second, *level = map(self.mean, expression)
            sigma = math.log(second) / NormalDist().inv_cdf(level[0]) if level else second
            return "lognormal", float(f"{math.exp(Z95 * sigma):.12g}")
        if expression.tag == "beta-deviate":
            return "beta", self.mean(expression[1])
        return (f"<{expression.tag}>" if self._varies(expression, set()) else ""), None

    def _varies(self, element: Element, seen: set[Element]) -> bool:
        element = self.resolved(element)
        if element in seen:
            return False
        seen.add(element)
        is_deviate = element.tag.endswith("-deviate") or element.tag == "histogram"
        return is_deviate or any(self._varies(argument, seen) for argument in element)
