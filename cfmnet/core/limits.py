"""Sizes past which input is refused, before the memory for it is taken. docs/limits.md lists them."""

import math
from collections.abc import Iterable

from .errors import InputError

MODEL_BYTES = 16_000_000
TABLE_BYTES = 256_000_000
CUT_SET_BYTES = 64_000_000_000
TABLE_COLUMNS = 2_000
TABLE_VALUES = 60_000_000
YAML_DEPTH = 32
YAML_ALIAS_VALUES = 100_000
NODES = 10_000
TASKS = 10_000
PARENTS = 30
TABLE_CELLS = 2**22
MODEL_CELLS = 2**24
CONTEXTS = 500_000
LISTED_CONTEXTS = 64
DRAWN_CONTEXTS = 20_000
FOLDED_SUMS = 2**22
WRITTEN_ROWS = 2**16
QUERY_CELLS = 2**25
SAMPLES = 1_000_000
DEFAULT_SAMPLES = 10_000
STUDY_SAMPLES = 100_000
BATCHES = 32
DRAWN_CELLS = 30_000_000
COUNT = 10**12
JOINT_PARAMETERS = 500
RECORD_WAYS = 5_000_000


def check_table_size(node: object, sizes: Iterable[int]) -> None:
    """Refuse the table of `node` if axes of these sizes, its own included, make it too large."""
    shape = list(sizes)
    if math.prod(shape) > TABLE_CELLS or len(shape) - 1 > PARENTS:
        raise InputError(
            f"The table of {node} is too large: it has {len(shape) - 1} parents, and the limit is {TABLE_CELLS:,} "
            f"cells and {PARENTS} parents.",
            "Group some of the parents under a node of their own.",
        )
