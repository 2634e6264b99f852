"""Human reliability analysis with Bayesian networks.

The names in `__all__` are the public interface; every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .comparison import diff as diff
    from .constructors import catalogue as catalogue
    from .constructors import fit as fit
    from .constructors import from_pgmpy as from_pgmpy
    from .constructors import from_tree as from_tree
    from .constructors import load as load
    from .constructors import sacada as sacada
    from .conversion import from_basic_events as from_basic_events
    from .core.errors import InputError as InputError
    from .crews import plan_campaign as plan_campaign
    from .crews import variability as variability
    from .desk import serve as serve
    from .inference.uncertainty import Uncertainty as Uncertainty
    from .model import Model as Model
    from .quantify.variability.analysis import Group as Group
    from .reduction.on_pgmpy import remove_nodes as remove_nodes
    from .reduction.on_pgmpy import reverse_arc as reverse_arc
    from .results.causes import Advice as Advice
    from .results.causes import Diagnosis as Diagnosis
    from .results.crews import CampaignPlan as CampaignPlan
    from .results.crews import Variability as Variability
    from .results.events import StudyResult as StudyResult
    from .results.findings import Findings as Findings
    from .results.fitted import Fit as Fit
    from .results.fitted import Sacada as Sacada
    from .results.heps import CasesResult as CasesResult
    from .results.heps import HepResult as HepResult
    from .results.quantified import Elicitation as Elicitation
    from .results.quantified import Learning as Learning
    from .results.quantified import Survey as Survey
    from .results.result import Result as Result
    from .results.result import Written as Written
    from .results.revisions import ModelDiff as ModelDiff
    from .results.revisions import StudyDiff as StudyDiff
    from .results.scored import Score as Score
    from .results.structure import Catalogue as Catalogue
    from .results.structure import Description as Description
    from .results.structure import Reduction as Reduction
    from .studies import Study as Study
    from .studies import load_study as load_study

__version__ = "0.4.0"

# Each name is imported when it is first used, so that a command starts at once.
_NAMES = {
    "comparison": ["diff"],
    "conversion": ["from_basic_events"],
    "core.errors": ["InputError"],
    "crews": ["plan_campaign", "variability"],
    "desk": ["serve"],
    "inference.uncertainty": ["Uncertainty"],
    "constructors": ["catalogue", "fit", "from_pgmpy", "from_tree", "load", "sacada"],
    "model": ["Model"],
    "quantify.variability.analysis": ["Group"],
    "reduction.on_pgmpy": ["remove_nodes", "reverse_arc"],
    "results.causes": ["Advice", "Diagnosis"],
    "results.crews": ["CampaignPlan", "Variability"],
    "results.events": ["StudyResult"],
    "results.findings": ["Findings"],
    "results.fitted": ["Fit", "Sacada"],
    "results.heps": ["CasesResult", "HepResult"],
    "results.quantified": ["Elicitation", "Learning", "Survey"],
    "results.result": ["Result", "Written"],
    "results.revisions": ["ModelDiff", "StudyDiff"],
    "results.scored": ["Score"],
    "results.structure": ["Catalogue", "Description", "Reduction"],
    "studies": ["Study", "load_study"],
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'cfmnet' has no attribute '{name}'")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
