"""Sampled posteriors, kept in the user's cache folder so that a model is not sampled again at each load."""

import hashlib
import io

import numpy as np

from ..core.network import Network
from ..kinds.compiler import Compiled
from ..quantify.learning.posterior import Lessons, lessons_of, posterior_network
from ..sampling.stopping import Posterior
from .cache import PACKAGE, Cache, code_digest

_CACHE = Cache(".npz", most_bytes=200_000_000)
_MANY_RECORDS = 2_000


def learned_network(model: Compiled, *, keep: bool = True) -> Network:
    """The model's network after learning from its records. Without `keep`, the cache is left alone."""
    if not (model.records or model.network.joint_prior):
        return model.network
    if not keep:
        return posterior_network(model, lessons_of(model))
    key = _key(model)
    lessons = _read(key)
    if lessons is None:
        lessons = lessons_of(model)
        many_records = sum(len(records.trials) for records in model.records) > _MANY_RECORDS
        if lessons.joint or lessons.of_joint_prior or many_records:
            _write(key, lessons)
    return posterior_network(model, lessons)


def _key(model: Compiled) -> str:
    """Covers the priors, the records, and the code that turns one into the other."""
    digest = hashlib.sha256(code_digest(PACKAGE))
    digest.update(ascii(model.spec.model_dump(include={"nodes", "parameters"}, exclude_unset=True)).encode())
    for records, batch in zip(model.records, model.spec.learned, strict=True):
        digest.update(
            repr((batch.model_dump(exclude={"rows", "source"}), records.unsure, len(records.trials))).encode()
        )
        for array in (records.codes, records.factors, records.failures, records.trials):
            digest.update(np.ascontiguousarray(array).data)
    return digest.hexdigest()


def _read(key: str) -> Lessons | None:
    if (content := _CACHE.read(key)) is None:
        return None
    with np.load(io.BytesIO(content), allow_pickle=False) as saved:
        marginals = {node: saved[f"marginal{i}"] for i, node in enumerate(saved["roots"].tolist())}
        joint = [
            (saved[f"group{i}"], Posterior(saved[f"mean{i}"], saved[f"draws{i}"], saved[f"batch_means{i}"], error))
            for i, error in enumerate(saved["errors"].tolist())
        ]
        of_prior = {name: saved[f"prior_{name}"] for name in saved["prior"].tolist()}
        return Lessons(marginals, saved["touched"], saved["counts"], joint, of_prior)


def _write(key: str, lessons: Lessons) -> None:
    arrays = {
        "touched": lessons.touched,
        "counts": lessons.counts,
        "roots": np.array(list(lessons.released_frequencies), str),
    }
    arrays["errors"] = np.array([posterior.error for _, posterior in lessons.joint])
    arrays["prior"] = np.array(list(lessons.of_joint_prior), str)
    arrays |= {f"marginal{i}": values for i, values in enumerate(lessons.released_frequencies.values())}
    arrays |= {f"prior_{name}": values for name, values in lessons.of_joint_prior.items()}
    for i, (group, posterior) in enumerate(lessons.joint):
        arrays |= {f"group{i}": group, f"mean{i}": posterior.mean, f"draws{i}": posterior.draws}
        arrays[f"batch_means{i}"] = posterior.batch_means
    np.savez(content := io.BytesIO(), **arrays)  # type: ignore[arg-type]
    _CACHE.write(key, content.getvalue())
