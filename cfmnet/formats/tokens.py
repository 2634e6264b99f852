"""The words of a .net, .dne or .bif file, each with its line."""

import re
from collections.abc import Callable
from typing import NamedTuple

from .foreign import LineError

_STRING = r'"(?:[^"\\]|\\[\s\S])*+"'
_ESCAPES = {"n": "\n", "t": "\t", "r": "", "\n": ""}
_NUMBERS = re.compile(r"[-+\d.eE\s(),]*+;")
_BETWEEN_NUMBERS = str.maketrans("(),;", "    ")
C_COMMENTS = r"//[^\n]*+|/\*(?:[^*]|\*(?!/))*+(?:\*/)?"


class Token(NamedTuple):
    """A word, a string without its quotes, or a sign."""

    kind: str
    text: str
    line: int
    start: int


def quoted(text: str) -> str:
    """Text as a string in any of the three formats."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return '"' + "".join(sign if sign.isprintable() else " " for sign in escaped) + '"'


def unescaped(text: str) -> str:
    """What stands between a string's quotes, with its backslashes resolved."""
    return re.sub(r"\\(\n)\t*|\\(.)", lambda escape: _ESCAPES.get(escape[1] or escape[2], escape[2]), text)


class Tokens:
    """A cursor that only moves forward, so no input can make a parser hang."""

    def __init__(self, text: str, comments: str, signs: str, unescape: Callable[[str], str] = unescaped) -> None:
        word = rf'(?:(?!{comments})[^\s"{re.escape(signs)}])++'
        token = rf'(?P<string>{_STRING})|(?P<sign>[{re.escape(signs)}])|(?P<word>{word})|(?P<quote>")|(?P<end>\Z)'
        self._pattern = re.compile(rf"(?:\s++|{comments})*+(?:{token})")
        self._text, self._unescape, self._end = text, unescape, 0
        self.next = Token("start", "", 1, 0)
        self._advance()

    def _advance(self) -> None:
        match = self._pattern.match(self._text, self._end)
        assert match and match.lastgroup
        kind, self._end = match.lastgroup, match.end()
        start, text = match.start(kind), match[kind]
        line = self.next.line + self._text.count("\n", self.next.start, start)
        self.next = Token(kind, self._unescape(text[1:-1]) if kind == "string" else text, line, start)

    def raw(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Pass the text that matches from the next token on, whatever tokens or comments it would make."""
        if match := pattern.match(self._text, self.next.start):
            self._end = match.end()
            self._advance()
        return match

    @property
    def done(self) -> bool:
        """Whether the file is at its end."""
        return self.next.kind == "end"

    def take(self) -> Token:
        """The next token, which must exist."""
        if self.done:
            raise LineError(self.next.line, "The file ends too early.", "Check that it was saved or copied whole.")
        if (token := self.next).kind == "quote":
            raise LineError(token.line, "A string starts here and never ends.", "Close its quotes.")
        self._advance()
        return token

    def at(self, text: str) -> bool:
        """Whether this sign or keyword comes next."""
        return self.next.text == text and self.next.kind != "string"

    def skip(self, text: str) -> bool:
        """Pass this sign or keyword, if it comes next."""
        return self.at(text) and bool(self.take())

    def expect(self, text: str) -> None:
        """Pass a sign or keyword that must come next."""
        if not self.skip(text):
            raise self.unexpected(f"'{text}'")

    def name(self) -> str:
        """A word or a string."""
        if self.next.kind == "sign":
            raise self.unexpected("a name")
        return self.take().text

    def values(self) -> list[str]:
        """The words and strings up to the next semicolon outside braces, whatever brackets group them."""
        if numbers := self.raw(_NUMBERS):  # A table is long, and needs no token of its own for each number.
            return numbers[0].translate(_BETWEEN_NUMBERS).split()
        texts, depth = [], 0
        while depth or not self.skip(";"):
            if not depth and (self.at("}") or self.at("=")):
                raise self.unexpected("';'")
            token = self.take()
            if token.kind != "sign":
                texts.append(token.text)
            else:
                depth += (token.text == "{") - (token.text == "}")
        return texts

    def unexpected(self, wanted: str) -> LineError:
        """The error for a token that does not belong here."""
        token = self.take()
        return LineError(token.line, f"Expected {wanted}, but found '{token.text[:40]}'.", "Correct the file here.")
