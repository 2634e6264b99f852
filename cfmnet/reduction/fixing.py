"""A table that is too large to write out goes to another tool with most of its questions fixed."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ..core.answers import Answers
from ..core.errors import InputError
from ..core.limits import CONTEXTS, PARENTS
from ..core.network import Network
from ..core.tables import Table


def cut_down(network: Network, answers: Answers, keep_open: Collection[str]) -> Network:
    """Each question of such a table is fixed at its answer or its assumed state, and leaves the network.

    It stays if it is named as open, has an unsure answer, or has frequencies and no answer.
    """
    network = network.given(
        {}, [node for node, formula in network.formulas.items() if formula.recipe.bounded], whole=True
    )
    large = {
        node
        for node, formula in network.formulas.items()
        if not formula.recipe.factorises
        and (len(formula.parents) > PARENTS or math.prod(len(network.states[p]) for p in formula.parents) > CONTEXTS)
    }
    elsewhere = {parent for node, above in network.parents.items() if node not in large for parent in above}
    fixable = {p for node in large for p in network.parents[node] if not network.parents[p] and p not in elsewhere}
    for node in (*answers, *keep_open):
        if node in answers and node in keep_open:
            raise InputError(f"{node} is both answered and to be kept open.", "Drop one.")
        if node in answers and node not in fixable:
            raise InputError(
                f"{node} is written out whole, so it needs no answer here.", "Enter that in the other tool."
            )
    known = {node: answer for node, answer in {**network.assumed, **answers}.items() if node in fixable}
    unsure = {node: Table((), np.array(answer)) for node, answer in known.items() if isinstance(answer, tuple)}
    fixed = {node: answer for node, answer in known.items() if isinstance(answer, int) and node not in keep_open}
    if not (fixed or unsure):
        return network
    built = network.given(fixed, large, whole=True)
    tables = {node: table for node, table in built.tables.items() if node not in fixed} | unsure
    return replace(built, tables=tables, missing=built.missing.difference(fixed, unsure), fixed=fixed)
