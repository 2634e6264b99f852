"""An XML file as a tree whose elements know their lines. No entity is expanded, and no other file is opened."""

import re
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler

from defusedxml import DefusedXmlException, sax

from .foreign import LineError

_LINE = "{cfmnet}line"


class Reader(ContentHandler):
    """Hears of each element as it passes, and knows the line."""

    def setDocumentLocator(self, locator: Any) -> None:
        self._where = locator

    @property
    def line(self) -> int:
        """Where the parser stands."""
        return int(self._where.getLineNumber())


class _Handler(Reader):
    """Builds a tree whose elements know their lines."""

    def __init__(self) -> None:
        super().__init__()
        self.tree = TreeBuilder()

    def startElement(self, name: str, attrs: Any) -> None:
        self.tree.start(name, {**attrs, _LINE: str(self.line)})

    def endElement(self, name: str) -> None:
        self.tree.end(name)

    def characters(self, content: str) -> None:
        self.tree.data(content)


def parse_xml(text: str, *, doctype: bool = False) -> Element:
    """With `doctype`, the file may declare its elements, as XMLBIF files do."""
    read_xml(text, handler := _Handler(), doctype=doctype)
    return handler.tree.close()


def read_xml(text: str, handler: Reader, *, doctype: bool = False) -> None:
    """For a file that is too large to hold as a tree."""
    # The text is already decoded, so the encoding that it declares no longer holds.
    body = re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", text)
    try:
        sax.parseString(body.encode(errors="replace"), handler, forbid_dtd=not doctype)
    except SAXParseException as error:
        raise LineError(
            error.getLineNumber() or 1, f"This is not valid XML ({error.getMessage()}).", "Save it again."
        ) from None
    except DefusedXmlException:
        line = body[: max(body.find("<!DOCTYPE"), 0)].count("\n") + 1
        raise LineError(
            line, "The file declares a DOCTYPE or entities, which are never read.", "Remove that."
        ) from None
    except LineError:
        raise
    except (LookupError, ValueError):
        raise LineError(1, "The XML declaration cannot be read.", "Save the file again.") from None


def line_of(element: Element) -> int:
    """Where an element starts."""
    return int(element.get(_LINE, 1))
