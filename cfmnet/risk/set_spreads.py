"""The uncertainty of joint HEPs that were not assessed."""

import numpy as np

from ..core.limits import DEFAULT_SAMPLES
from ..inference.uncertainty import uncertainty
from ..study import floors
from ..study.evaluation import Evaluation
from ..study.events import for_draws, with_joint_gate
from ..study.network import FAILS
from ..study.spread import Spread
from ..study.tasks import conditional
from .set_heps import SetHeps


class SetSpreads:
    """Each event is drawn once, since hundreds of sets are made of the same few."""

    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation, self._set_heps = evaluation, SetHeps(evaluation)
        self._samples = min(evaluation.samples, DEFAULT_SAMPLES)
        self._draws: dict[str, np.ndarray] = {}

    def of(self, events: tuple[str, ...]) -> Spread:
        """The product of the conditional HEPs, draw by draw, scaled to the joint HEP."""
        set_hep = self._set_heps.of(events)
        if not any(self._evaluation.event(event).spread.varies for event in events):
            return Spread(set_hep.joint)
        draws, *later = map(self._drawn, set_hep.events)
        for hep, level in zip(later, set_hep.levels, strict=True):
            draws = draws * (hep if level is None or level == "answers" else conditional(hep, level))
        return Spread.around(set_hep.joint, floors.scaled(draws, float(draws.mean()), set_hep.joint))

    def _drawn(self, event: str) -> np.ndarray:
        """Events that share a parameter get the same draws of it."""
        if event not in self._draws:
            study, seed, spread = self._evaluation.study, self._evaluation.seed, self._evaluation.event(event).spread
            draws = np.empty(0)
            if spread.varies:
                engine, known = for_draws(with_joint_gate(study, (event,), uncertain=True), self._samples, seed)
                draws = uncertainty(engine, (event, FAILS), known, self._samples, seed).samples
            is_drawn = len(draws) and draws.any()
            scaled = floors.scaled(draws, float(draws.mean()), spread.mean) if is_drawn else np.array([spread.mean])
            self._draws[event] = np.resize(scaled, self._samples)
        return self._draws[event]
