"""XMLBIF, as Weka, JavaBayes, pgmpy and pyAgrum write it."""

from xml.etree.ElementTree import Element

from . import genie
from .foreign import ForeignNetwork, ForeignNode, LineError, floats, not_discrete
from .xml_tree import line_of, parse_xml


def read(text: str) -> ForeignNetwork:
    """In a table, the first GIVEN changes slowest and the node itself fastest."""
    root = parse_xml(text, doctype=True)
    if root.tag == "smile":
        return genie.read(text)
    for element in root.iter():
        element.tag, element.attrib = (
            element.tag.upper(),
            {name.upper(): v for name, v in element.items()} | element.attrib,
        )
    if root.tag != "BIF" or len(root.findall("NETWORK")) != 1:
        raise LineError(line_of(root), "This is neither XMLBIF, with one <NETWORK> in <BIF>, nor a GeNIe file.")
    if root.get("VERSION", "0.3") != "0.3":
        raise LineError(
            line_of(root), "This is not XMLBIF 0.3, and other versions order their tables otherwise.", "Save it as 0.3."
        )
    network = ForeignNetwork("".join(_texts(root, "NETWORK/NAME")))
    variables = root.findall("NETWORK/VARIABLE")
    if refused := [
        variable for variable in variables if variable.get("TYPE", "nature").lower() not in ("nature", "chance")
    ]:
        raise not_discrete(
            line_of(refused[0]), {"".join(_texts(variable, "NAME")): variable.get("TYPE", "") for variable in refused}
        )
    for variable in variables:
        network.add(ForeignNode("".join(_texts(variable, "NAME")), line_of(variable), _texts(variable, "OUTCOME")))
    defined = set()
    for definition in (*root.findall("NETWORK/DEFINITION"), *root.findall("NETWORK/PROBABILITY")):
        node = network.find("".join(_texts(definition, "FOR")), line_of(definition))
        if node.name in defined:
            raise LineError(line_of(definition), f"{node.name} has a second table.", "Remove one.")
        defined.add(node.name)
        node.line, node.parents = line_of(definition), _texts(definition, "GIVEN")
        if numbers := " ".join(_texts(definition, "TABLE")).split():
            node.numbers = floats(numbers, node)
    return network


def _texts(element: Element, path: str) -> list[str]:
    return [(inner.text or "").strip() for inner in element.findall(path)]
