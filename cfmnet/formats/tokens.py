"""The words of a .net, .dne or .bif file, each with its line."""

import re
from typing import NamedTuple

from .foreign import LineError

_STRING = r'"(?:[^"\\]|\\[\s\S])*+"'
_ESCAPES = {"n": "\n", "t": "\t", "r": "", "\n": ""}
C_COMMENTS = r"//[^\n]*+|/\*(?:[^*]|\*(?!/))*+(?:\*/)?"


class Token(NamedTuple):
    """A word, a string without its quotes, or a sign."""

    kind: str
    text: str
    line: int


def quoted(text: str) -> str:
    """Text as a string in any of the three formats."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return '"' + "".join(sign if sign.isprintable() else " " for sign in escaped) + '"'


class Tokens:
    """A cursor that only moves forward, so no input can make a parser hang."""

    def __init__(self, text: str, comments: str, signs: str) -> None:
        word = rf'(?:(?!{comments})[^\s"{re.escape(signs)}])++'
        pattern = rf'(?P<skip>\s++|{comments})|(?P<string>{_STRING})|(?P<sign>[{re.escape(signs)}])|(?P<word>{word})|"'
        self._matches = re.finditer(pattern, text)
        self._line = 1
        self.next = self._read()

    def _read(self) -> Token:
        for match in self._matches:
            line, text = self._line, match[0]
            self._line += text.count("\n")
            if match.lastgroup is None:
                raise LineError(line, "A string starts here and never ends. Close its quotes.")
            if match.lastgroup == "string":
                text = re.sub(r"\\(\n)\t*|\\(.)", lambda m: _ESCAPES.get(m[1] or m[2], m[2]), text[1:-1])
            if match.lastgroup != "skip":
                return Token(match.lastgroup, text, line)
        return Token("end", "", self._line)

    @property
    def done(self) -> bool:
        """Whether the file is at its end."""
        return self.next.kind == "end"

    def take(self) -> Token:
        """The next token, which must exist."""
        if self.done:
            raise LineError(self.next.line, "The file ends too early. Check that it was saved or copied whole.")
        token, self.next = self.next, self._read()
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
        return LineError(token.line, f"Expected {wanted}, but found '{token.text[:40]}'. Correct the file here.")
