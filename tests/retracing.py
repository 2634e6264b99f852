"""A reviewer with a calculator: reads a page, and works its printed arithmetic out again. Nothing here uses cfmnet."""

import ast
import math
import operator
import re
from decimal import Decimal
from html.parser import HTMLParser
from statistics import NormalDist

NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"
_FUNCTIONS = {
    "min": min,
    "max": max,
    "exp": math.exp,
    "ln": math.log,
    "sqrt": math.sqrt,
    "Φ": lambda z: math.erfc(-z / math.sqrt(2)) / 2,
    "Φinv": NormalDist().inv_cdf,
}
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}
_SPELLINGS = {"×": "*", " x ": " * ", "−": "-", "^": "**", "²": "**2", "√": "sqrt", "Φ⁻¹": "Φinv", ")(": ")*("}
_VOID = {"br", "meta", "link", "input", "hr", "img", "wbr", "col"}
_INLINE = {"b", "i", "em", "strong", "span", "code", "a", "sub", "sup"}


class Element:
    """One part of a page."""

    def __init__(self, tag, attributes=()):
        self.tag, self.attributes, self.children = tag, dict(attributes), []

    def all(self, tag=None, css_class=None, **attributes):
        """The elements within, in order. `data_task="x"` asks for the attribute data-task."""
        found = []
        for child in self.children:
            if isinstance(child, Element):
                if (
                    tag in (None, child.tag)
                    and css_class in (None, *(child.attributes.get("class") or "").split())
                    and all(child.attributes.get(key.replace("_", "-")) == value for key, value in attributes.items())
                ):
                    found.append(child)
                found += child.all(tag, css_class, **attributes)
        return found

    def one(self, tag=None, css_class=None, **attributes):
        """The only such element."""
        [element] = self.all(tag, css_class, **attributes)
        return element

    def _raw_text(self):
        if self.tag in ("style", "script"):
            return ""
        text = "".join(child if isinstance(child, str) else child._raw_text() for child in self.children)
        return text if self.tag in _INLINE else f" {text} "

    @property
    def text(self):
        """As it reads."""
        return " ".join(self._raw_text().split())

    @property
    def rows(self):
        """The text of each cell of each row within, headers included."""
        return [[cell.text for cell in row.children if isinstance(cell, Element)] for row in self.all("tr")]


class _Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Element("page")]

    def handle_starttag(self, tag, attrs):
        self.open[-1].children.append(element := Element(tag, attrs))
        if tag not in _VOID:
            self.open.append(element)

    def handle_endtag(self, tag):
        if tag not in _VOID:
            assert self.open.pop().tag == tag, f"</{tag}> closes another element, in line {self.getpos()[0]}"

    def handle_data(self, data):
        self.open[-1].children.append(data)


def parse(page):
    """The page's HTML as an Element."""
    parser = _Parser()
    parser.feed(page)
    return parser.open[0]


def evaluate(formula):
    """`0.001 × (1 + (3 − 1))`, with + − × / ^ and min, max, exp, ln, sqrt, Φ and Φ⁻¹. Anything else is a ValueError."""
    text = re.sub(r"(?<=\d),(?=\d{3}\b)", "", formula).strip()
    for printed, python in _SPELLINGS.items():
        text = text.replace(printed, python)

    def value(node):
        match node:
            case ast.Constant(value=int() | float()):
                return node.value
            case ast.BinOp() if type(node.op) in _OPERATORS:
                return _OPERATORS[type(node.op)](value(node.left), value(node.right))
            case ast.UnaryOp() if type(node.op) in _OPERATORS:
                return _OPERATORS[type(node.op)](value(node.operand))
            case ast.Call(func=ast.Name(id=name)) if name in _FUNCTIONS:
                return _FUNCTIONS[name](*map(value, node.args))
        raise ValueError(f"No calculator takes {formula!r}")

    try:
        return float(value(ast.parse(text, mode="eval").body))
    except SyntaxError:
        raise ValueError(f"No calculator takes {formula!r}") from None


def agrees(value, printed, rel=5e-5):
    """Whether a value is the printed one, give or take one in its last digit, and `rel` for the rounded inputs.

    A figure that is printed with fewer than three digits, such as 0.5, is held to three.
    """
    number = Decimal(printed.replace(",", "").replace("−", "-"))
    if not number:
        return abs(value) < 1e-12
    last_digit = min(number.as_tuple().exponent, number.adjusted() - 2)
    return abs(value - float(number)) <= 10.0**last_digit + rel * abs(value)


def equations(text):
    """Each `formula = result` in a text. The formula is all the arithmetic that stands right before the sign."""
    found = []
    for sign in re.finditer(rf" = ({NUMBER})(?![\d.]*\s*[×/+−^-] )", text):
        before = text[: sign.start()]
        for start in [0, *(space.end() for space in re.finditer(" ", before))]:
            try:
                evaluate(before[start:])
            except ValueError:
                continue
            found.append((before[start:], sign[1]))
            break
    return found


def retrace(element, rel=5e-5):
    """Work out every equation in the cells and paragraphs of an element. Returns their printed results, in order."""
    results = []
    for part in element.all():
        if part.tag in ("td", "p", "li"):
            for formula, printed in equations(part.text):
                value = evaluate(formula)
                assert agrees(value, printed, rel), f"{formula} gives {value:.9g}, and the page says {printed}"
                results.append(printed)
    return results
