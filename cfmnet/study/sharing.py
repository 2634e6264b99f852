"""A task's model as it follows the shared definitions: their tables take the place of its own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from ..core.answers import Answers
from ..core.errors import InputError, KeyedError, under
from ..core.graphs import reach
from ..core.kind import Kind, Listing
from ..core.names import key, listed, suggestion
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.parameters import ParameterList, Parameters
from ..core.schema import Node, Spec
from ..core.tables import Formula, Table
from ..inference.engine import Engine
from ..kinds.compiler import compile_spec
from .definitions import STUDY, Definition, Definitions, with_free_factors
from .links import NodeLink, link_by_names
from .task_types.task_type import TaskModel


@dataclass(frozen=True, eq=False)
class Sharer:
    """A model as its tasks use it. It also has each shared node that lies behind one of its own."""

    model: Network
    """As it is without the study."""
    network: Network
    names: Mapping[str, str]
    """The study's name for each node that is shared."""
    definitions: Mapping[str, Definition]
    """By the study's names."""
    links: Mapping[str, NodeLink] = field(default_factory=dict)
    rewritten: frozenset[str] = frozenset()
    """The nodes whose tables are not the model's own."""

    @cached_property
    def nodes(self) -> frozenset[str]:
        """Those that are shared, as `network` names them."""
        return frozenset(self.names)

    @cached_property
    def node_called(self) -> dict[str, str]:
        """Each shared node, by the study's name for it."""
        return {name: node for node, name in self.names.items()}

    @cached_property
    def cut_off(self) -> frozenset[str]:
        """The model's nodes that bore on its failure only through a table that a definition has replaced."""
        failure, parents = self.model.failure[:1], self.network.parents
        bearing = reach(parents, failure) | self.nodes
        lost = reach(self.model.parents, failure) - bearing if self.rewritten else ()
        return frozenset(node for node in lost if bearing.isdisjoint(reach(parents, [node])))

    def followed(self, model: TaskModel) -> TaskModel:
        """The task's model with the definitions in force."""
        if not self.rewritten:
            return model
        network = self.network
        visible = [node for node in network.visible if node in self.rewritten]
        causes = {node: tuple(p for p in network.parents[node] if p not in network.helpers) for node in visible}
        spec = model.spec.model_copy(update={"nodes": {node: kind.node for node, kind in network.kinds.items()}})
        return model._replace(spec=spec, engine=self._engine, causes={**model.causes, **causes})

    def notes(self) -> Iterator[Note]:
        """Which of the model's own tables are not in force."""
        by_definer: dict[str | None, list[str]] = {}
        for node in self.model.visible:
            if node in self.rewritten and node in self.names:
                definition = self.definitions[self.names[node]]
                if not (definition.is_alike or definition.network.parameters is self.model.parameters):
                    by_definer.setdefault(definition.task, []).append(node)
        for task, nodes in by_definer.items():
            definer = f"the model of {task}" if task else "the study"
            yield Note(Topic.METHOD, f"For {listed(nodes, 4)}, the definition by {definer} replaces the model's own.")
        for node, link in self.links.items():
            yield Note(Topic.METHOD, f"Its {node} {self._link_in_words(link, self.model.states[node])}.")

    def listing(self, node: str) -> Listing:
        """Where a node whose table is not the model's own gets its probabilities."""
        if node in self.links:
            return Listing(f"It {self._link_in_words(self.links[node], self.model.states[node])}.")
        definition = self.definitions[self.names[node]]
        if definition.link:
            return Listing(f"Shared. It {self._link_in_words(definition.link, definition.states)}.")
        listing = definition.network.kinds[definition.node].describe()
        definer = f"the model of {definition.task}" if definition.task else "the study"
        before = " before its records" if definition.node in definition.network.learned else ""
        return listing._replace(summary=f"Shared, as {definer} defines it{before}. {listing.summary}")

    def _link_in_words(self, link: NodeLink, states: tuple[str, ...]) -> str:
        pairs = zip(self.definitions[link.shared].states, link.states, strict=True)
        cases = ", ".join(f"{states[i]} where that is {state}" for state, i in pairs)
        return f"follows the shared {link.shared}: {cases}"

    def warnings(self, answers: Answers) -> Iterator[Note]:
        """The answers that a definition leaves without effect."""
        if unheard := [node for node in answers if node in self.cut_off]:
            parents = self.model.parents
            replaced = [n for n in parents if n in self.rewritten and not reach(parents, [n]).isdisjoint(unheard)]
            yield Note(
                Topic.INPUT,
                f"The answers to {listed(unheard, 4)} have no effect: they bear on the HEP only through the model's "
                f"own table for {listed(replaced, 4)}, which a shared definition replaces.",
                "Answer the shared node itself, or take its definition 'from' this task.",
                page_fix="Answer the shared PIF itself, or let this task's model define it, on the page of shared "
                "PIFs.",
            )

    @cached_property
    def _engine(self) -> Engine:
        return Engine(self.network)


def sharers(definitions: Definitions, models: Mapping[str, TaskModel]) -> dict[str, Sharer]:
    """For each task that has a model. Tasks that use a model in the same way have the same one."""
    by_key = {key(name): name for name in definitions.by_name}
    parents = {name: definition.parents for name, definition in definitions.by_name.items()}
    result = {}
    for task, model in models.items():
        with under("tasks", task, "model"):
            names, links = _matched(task, model.engine.network, definitions, by_key)
        needed = reach(parents, [*names.values(), *(link.shared for link in links.values())])
        used = tuple(item for item in definitions.by_name.items() if item[0] in needed)
        result[task] = _sharer(model.engine.network, tuple(names.items()), tuple(links.items()), used)
    return result


def refuse_unused(definitions: Definitions, sharing: Mapping[str, Sharer]) -> None:
    """A definition that no task follows is most likely misspelt, and would share nothing without a word."""
    used = {name for sharer in set(sharing.values()) for name in sharer.definitions}
    for name, place in definitions.places.items():
        if name not in used:
            nodes = sorted({node for sharer in sharing.values() for node in sharer.model.visible})
            fix = f"{suggestion(name, nodes)} " if nodes else ""
            raise KeyedError(
                f"No task's model has the node {name}, and no task links to it.",
                f"{fix}A node of another name follows it through its task's 'links'.",
                path=place,
            )


def _matched(
    task: str, model: Network, definitions: Definitions, by_key: Mapping[str, str]
) -> tuple[dict[str, str], dict[str, NodeLink]]:
    """A model's nodes that are shared ones, and those that follow one through a link."""
    names, links = {}, dict(definitions.links[task])
    for node in model.states if by_key else ():
        name = next((n for n in (f"{task}.{node}", node, by_key.get(key(node))) if n in definitions.by_name), None)
        if name is None:
            continue
        definition = definitions.by_name[name]
        if (definition.task, definition.node) == (task, node):
            names[node] = name
            links.pop(node, None)
        elif node == model.failure[0]:
            raise InputError(f"{name} is shared, but it is the failure of {task}.", "Use one task in both places.")
        elif node in model.unquantified:
            if name in definitions.places:
                raise InputError(
                    f"{node} has no numbers in the model of {task}, so it cannot follow the shared {name}.",
                    "Give it a table in that model, or rename it.",
                )
        elif node not in links and model.states[node] == definition.states:
            names[node] = name
        elif node not in links:
            links[node] = link_by_names(node, model.states[node], name, definition.states)
    return names, links


@lru_cache(maxsize=1024)
def _sharer(
    model: Network,
    matched: tuple[tuple[str, str], ...],
    linked: tuple[tuple[str, NodeLink], ...],
    used: tuple[tuple[str, Definition], ...],
) -> Sharer:
    """Equal arguments give the same object, by which a study knows that the figures it has kept still hold."""
    names, links, definitions = dict(matched), dict(linked), dict(used)
    network = with_free_factors(model, frozenset(map(key, [*names, *links])))
    taken = set(map(key, model.states))
    for name in [name for name in definitions if name not in names.values()]:
        names[f"{STUDY}.{name}" if key(name) in taken else name] = name

    def is_own(node: str) -> bool:
        definition = definitions[names[node]]
        if definition.link or node not in network.parents:
            return False
        if definition.is_alike:
            return set(map(names.get, network.parents[node])) == set(definition.parents)
        has_same_parents = tuple(map(names.get, network.parents[node])) == definition.parents
        return has_same_parents and definition.network.parameters is model.parameters

    rewritten = frozenset([*links, *(node for node in names if not is_own(node))])
    sharer = Sharer(model, network, names, definitions, links, rewritten)
    return replace(sharer, network=_rewritten(sharer)) if rewritten else sharer


def _rewritten(sharer: Sharer) -> Network:
    """The network with the tables of the definitions and the links. Their parameters come after the model's."""
    model, node_called = sharer.network, sharer.node_called
    states, tables = dict(model.states), dict[str, Table | Formula]({**model.tables, **model.formulas})
    parameters, starts = ParameterList(model.parameters), dict[Parameters, int]({model.parameters: 0})
    missing, learned = set(model.missing - sharer.rewritten), set(model.learned - sharer.rewritten)
    defaults = {node: state for node, state in model.defaults.items() if node not in sharer.rewritten}
    helpers, described = set(model.helpers), dict[str, Node]()
    for node, link in sharer.links.items():
        tables[node] = link.table(node_called[link.shared], len(states[node]))
        described[node] = _without_table(model.kinds[node].node, keeps_assumption=False)
    for node in (node for node in sharer.names if node in sharer.rewritten):
        definition = sharer.definitions[sharer.names[node]]
        home, there, table = definition.network, definition.node, definition.table
        if (isinstance(table, Formula) or table.link) and home.parameters not in starts:
            starts[home.parameters] = parameters.include(definition.label, home.parameters)
        parents = tuple(map(node_called.__getitem__, table.parents))
        states[node], tables[node] = definition.states, moved(table, parents, starts.get(home.parameters, 0))
        if there in home.helpers:
            helpers.add(node)
        else:
            described[node] = _without_table(home.kinds[there].node, keeps_assumption=not definition.link)
        if not definition.link:
            missing.update([node] if there in home.missing else ())
            learned.update([node] if there in home.learned else ())
            defaults |= {node: home.assumed[there]} if there in home.assumed else {}
    return replace(
        model,
        states=states,
        tables={node: table for node, table in tables.items() if isinstance(table, Table)},
        formulas={node: table for node, table in tables.items() if isinstance(table, Formula)},
        parameters=parameters.finish(),
        kinds={**model.kinds, **_kinds(sharer, described)},
        missing=frozenset(missing),
        defaults=defaults,
        learned=frozenset(learned),
        helpers=frozenset(helpers),
    )


def moved(table: Table | Formula, parents: tuple[str, ...], offset: int) -> Table | Formula:
    """The same table in another network, where its parents have these names and its parameters start further down."""
    if isinstance(table, Formula):
        return Formula(parents, table.recipe, table.offset + offset)
    return table._replace(parents=parents, link=table.link and table.link.moved(offset))


def _without_table(node: Node, *, keeps_assumption: bool) -> Node:
    words = {"role", "label", "group", "text", "source", "guidance"}
    words.update(["states", "ranking", "cut_points", "measured_range"])
    words.update(["assume"] if keeps_assumption else [])
    return type(node).model_validate(node.model_dump(include=words, exclude_unset=True))


class _Follower(Kind):
    """A node whose table is that of a shared definition or a link."""

    written = False

    def __init__(self, bare: Kind, listing: Listing) -> None:
        super().__init__(bare.name, bare.site)
        self._listing = listing

    def describe(self) -> Listing:
        return self._listing


def _kinds(sharer: Sharer, nodes: dict[str, Node]) -> Mapping[str, Kind]:
    """They only name and describe the nodes, since a kind with a table knows its parameters by their old positions."""
    kinds = compile_spec(Spec.model_construct(format=1, nodes=nodes)).network.kinds
    return {node: _Follower(kind, sharer.listing(node)) for node, kind in kinds.items()}
