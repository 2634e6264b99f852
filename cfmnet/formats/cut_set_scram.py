"""The cut sets in SCRAM's report, which may be far larger than the memory.

An XML parser reads the report, except for runs of products that are written in SCRAM's own plain way. A pattern reads
those several times as fast. It starts only where the parser has just closed a product, and so never in a comment.
"""

import re
from collections.abc import Iterator
from xml.parsers import expat

from ..core.errors import InputError
from ..core.limits import TABLE_BYTES
from ..core.names import counted
from ..core.notes import Note, Topic
from .cut_set_stream import Listed, Listing, frequency, text_pieces
from .files import FilePath

_END = "</product>"
_PLAIN_PRODUCT = re.compile(
    r'(\s*+)<product order="\d++" probability="(\d(?:\.\d++)?(?:e-\d++)?)"(?: contribution="[-\w.+]*+")?>'
    r'((?:\s*+<basic-event name="[-\w.]++"/>)*+)\s*+</product>',
    re.ASCII,
)


def scram_cut_sets(path: FilePath, listing: Listing) -> Iterator[Listed]:
    """The products of the top events that are asked for."""
    report, rest = _Report(listing), ""
    listing.are_probabilities = True
    for piece in text_pieces(path):
        text = rest + piece
        whole = text.rfind(_END) + len(_END) if _END in text else len(text)
        yield from report.read(text[:whole])
        rest = text[whole:]
    yield from report.read(rest)
    report.close()


class _Report:
    """Follows the elements of a report as its text comes in."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._open = [""]
        self._parsed_bytes = self._skipped_lines = 0
        self._product_end = -1
        """The count of parsed bytes at which the latest product ended."""
        self._is_read = False
        """Whether the present top event is asked for."""
        self._count, self._stated_count = 0, ""
        self._names: list[str] = []
        self._value, self._product_line = 0.0, 0
        self._finished: list[Listed] = []

    def read(self, text: str) -> Iterator[Listed]:
        """The products that end in this text."""
        position = 0
        if not self._parsed_bytes:  # An XML declaration may not follow blank lines.
            position = len(text) - len(text.lstrip())
            self._skipped_lines += text.count("\n", 0, position)
        while position < len(text):
            if self._product_end == self._parsed_bytes:
                line = first_line = self._line
                while product := _PLAIN_PRODUCT.match(text, position):
                    gap, value, events = product.groups()
                    if self._is_read:
                        yield events.split('"')[1::2], float(value), line + gap.count("\n")
                    line += product[0].count("\n")
                    position = product.end()
                    self._count += 1
                self._skipped_lines += line - first_line
            end = found + len(_END) if (found := text.find(_END, position)) >= 0 else len(text)
            self._parse(text[position:end])
            yield from self._finished
            self._finished.clear()
            position = end

    def close(self) -> None:
        """Refuse a file that is cut short, or is no report."""
        self._parse("", is_last=True)
        if not self._listing.tops:
            raise InputError(
                "the file has no cut sets.",
                "Give the report that SCRAM writes, and not its input.",
                subject=self._listing.origin,
            )

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def _parse(self, text: str, is_last: bool = False) -> None:
        content = text.encode(errors="replace")
        self._parsed_bytes += len(content)
        try:
            self._parser.Parse(content, is_last)
            if self._parsed_bytes - self._product_end > TABLE_BYTES:
                raise InputError(f"No cut set ends within {TABLE_BYTES // 10**6} MB.", "Give SCRAM's report.")
        except expat.ExpatError as error:
            raise InputError(
                f"This is not valid XML ({expat.ErrorString(error.code)}).",
                "Save it again.",
                subject=self._listing.place(error.lineno + self._skipped_lines),
            ) from None
        except InputError as error:
            raise InputError(error.note, subject=self._listing.place(self._line)) from None

    def _refuse_doctype(self, *_: object) -> None:
        raise InputError("The file declares a DOCTYPE or entities, which are never read.", "Remove that.")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, parent = tag.rpartition(":")[2], self._open[-1]
        self._open.append(tag)
        if tag == "sum-of-products":
            self._start_top(attributes)
        elif tag == "product":
            if "probability" not in attributes:
                raise InputError("The cut sets have no probabilities.", "Run SCRAM with '--probability true'.")
            self._names, self._value, self._product_line = [], frequency(attributes["probability"]), self._line
        elif "product" in self._open:
            self._add_literal(tag, parent, attributes)
        elif tag == "basic-event" and parent == "importance" and "probability" in attributes:
            self._listing.values[attributes.get("name", "")] = frequency(attributes["probability"])

    def _start_top(self, attributes: dict[str, str]) -> None:
        initiator, name, alignment, phase = map(attributes.get, ("initiating-event", "name", "alignment", "phase"))
        self._is_read = self._listing.reads(".".join(filter(None, (initiator, name, alignment, phase))))
        self._count, self._stated_count = 0, attributes.get("products", "")
        if self._is_read:
            parts = [initiator and f"the initiating event {initiator}", phase and f"the phase {alignment}.{phase}"]
            self._listing.conditions.add(" in ".join(filter(None, parts)))

    def _add_literal(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        name = attributes.get("ccf-group" if tag == "ccf-event" else "name", "").strip()
        if tag == "not" and parent == "product":
            return
        if tag not in ("basic-event", "ccf-event") or not name:
            raise InputError(f"<{tag}> in a cut set names no basic event.", "Give the report as SCRAM wrote it.")
        if parent == "ccf-event":  # A common cause is one event, named after its group and its members.
            self._names[-1] += f"-{name}"
        else:
            self._names.append(f"/{name}" if parent == "not" else name)

    def _end(self, _: str) -> None:
        tag = self._open.pop()
        if tag == "product":
            self._count += 1
            self._product_end = self._parser.CurrentByteIndex + len(_END)
            if self._is_read:
                self._finished.append((self._names, self._value, self._product_line))
        elif tag == "sum-of-products":
            if self._is_read and self._stated_count not in ("", str(self._count)):
                problem = f"The report speaks of {self._stated_count} and lists {counted(self._count, 'cut set')}."
                self._listing.notes.append(Note(Topic.CUT_SETS, problem, subjects=(self._listing.origin,)))
            self._is_read = False
