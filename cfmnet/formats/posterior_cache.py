"""Sampled posteriors, kept in the user's cache folder so that a model is not sampled again at each load.

The cache only saves time. An entry is found by a hash of all that goes into it, and one that is not whole is
worked out anew.
"""

import contextlib
import functools
import hashlib
import io
import os
from pathlib import Path

import numpy as np

from ..core.errors import InputError
from ..core.network import Network
from ..kinds.compiler import Compiled
from ..quantify.learning.posterior import Lessons, lessons_of, posterior_network
from ..sampling.stopping import Posterior
from .files import write_whole

_PACKAGE = Path(__file__).parents[1]
_MOST_BYTES = 200_000_000
_MANY_RECORDS = 2_000
_CHECKSUM_BYTES = 32


def learned_network(model: Compiled, *, keep: bool = True) -> Network:
    """The model's network after learning from its records. Without `keep`, the cache is left alone."""
    if not (model.records or model.network.joint_prior):
        return model.network
    if not keep:
        return posterior_network(model, lessons_of(model))
    path = cache_folder() / f"{_key(model)}.npz"
    lessons = _read(path)
    if lessons is None:
        lessons = lessons_of(model)
        many_records = sum(len(records.trials) for records in model.records) > _MANY_RECORDS
        if lessons.joint or lessons.of_joint_prior or many_records:
            _write(path, lessons)
    return posterior_network(model, lessons)


def cache_folder() -> Path:
    """Where results are kept that only save time."""
    if folder := os.environ.get("CFMNET_CACHE"):
        return Path(folder)
    from platformdirs import user_cache_path

    return user_cache_path("cfmnet", appauthor=False)


def _key(model: Compiled) -> str:
    """Covers the priors, the records, and the code that turns one into the other."""
    digest = hashlib.sha256(code_digest(_PACKAGE))
    digest.update(ascii(model.spec.model_dump(include={"nodes", "parameters"}, exclude_unset=True)).encode())
    for records, batch in zip(model.records, model.spec.learned, strict=True):
        digest.update(
            repr((batch.model_dump(exclude={"rows", "source"}), records.unsure, len(records.trials))).encode()
        )
        for array in (records.codes, records.factors, records.failures, records.trials):
            digest.update(np.ascontiguousarray(array).data)
    return digest.hexdigest()


@functools.cache
def code_digest(package: Path) -> bytes:
    """Of every source file, so that no list of them can go stale, and of the library that gives the random numbers."""
    digest = hashlib.sha256(np.__version__.encode())
    for source in sorted(package.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.digest()


def _checksum(path: Path, content: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + content).digest()


def _read(path: Path) -> Lessons | None:
    try:
        entry = path.read_bytes()
    except OSError:
        return None
    # The zip format checks each array, but not its own list of them.
    content, checksum = entry[:-_CHECKSUM_BYTES], entry[-_CHECKSUM_BYTES:]
    if checksum != _checksum(path, content):
        return None
    with np.load(io.BytesIO(content), allow_pickle=False) as saved:
        marginals = {node: saved[f"marginal{i}"] for i, node in enumerate(saved["roots"].tolist())}
        joint = [
            (saved[f"group{i}"], Posterior(saved[f"mean{i}"], saved[f"draws{i}"], saved[f"batch_means{i}"], error))
            for i, error in enumerate(saved["errors"].tolist())
        ]
        of_prior = {name: saved[f"prior_{name}"] for name in saved["prior"].tolist()}
        return Lessons(marginals, saved["touched"], saved["counts"], joint, of_prior)


def _write(path: Path, lessons: Lessons) -> None:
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
    with contextlib.suppress(OSError, InputError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_whole({path: content.getvalue() + _checksum(path, content.getvalue())})
        _drop_oldest(path.parent)


def _drop_oldest(folder: Path) -> None:
    size = 0
    for path in sorted(folder.glob(f"{'[0-9a-f]' * 64}.npz"), key=os.path.getmtime, reverse=True):
        size += path.stat().st_size
        if size > _MOST_BYTES:
            path.unlink()
