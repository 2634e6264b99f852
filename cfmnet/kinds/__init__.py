"""The kinds of table. Each has one file here and one line below; docs/development.md shows how to add one."""

from ..core.kind import Kind
from .branches import Branches
from .contexts import Contexts
from .debrief import Debrief
from .experts import Experts
from .interpolate import Interpolate
from .multipliers import Multipliers
from .noisy_max import NoisyMaxTable
from .probabilities import Probabilities
from .ranked import RankedTable
from .rows import Rows
from .rules import Rules
from .weighted import Weighted

KINDS: list[type[Kind]] = [
    Probabilities,
    Experts,
    Rules,
    Branches,
    Rows,
    Multipliers,
    Weighted,
    NoisyMaxTable,
    Interpolate,
    RankedTable,
    Contexts,
    Debrief,
]
