"""Sampled posteriors, kept in the user's cache folder so that a model is not sampled again at each load.

The cache only saves time. An entry is found by a hash of all that goes into it, and one that cannot be read is
worked out anew.
"""

import contextlib
import hashlib
import io
import os
from pathlib import Path

import numpy as np

from ..core.errors import InputError
from ..core.network import Network
from ..kinds.compiler import Compiled
from ..quantify.learning.posterior import Lessons, lessons_of, posterior_network
from ..sampling.ridge import Posterior
from .files import write_whole

_MOST_BYTES = 200_000_000
_MANY_RECORDS = 2_000
_CODE = ("core", "kinds", "inference", "quantify")


def learned_network(model: Compiled, *, keep: bool = True) -> Network:
    """The model's network after learning from its records. Without `keep`, the cache is left alone."""
    if not (model.records or model.network.joint_prior):
        return model.network
    if not keep:
        return posterior_network(model.network, lessons_of(model))
    path = _folder() / f"{_key(model)}.npz"
    lessons = _read(path)
    if lessons is None:
        lessons = lessons_of(model)
        if lessons.joint or lessons.own or sum(len(records.trials) for records in model.records) > _MANY_RECORDS:
            _write(path, lessons)
    return posterior_network(model.network, lessons)


def _folder() -> Path:
    if folder := os.environ.get("CFMNET_CACHE"):
        return Path(folder)
    from platformdirs import user_cache_path

    return user_cache_path("cfmnet", appauthor=False)


def _key(model: Compiled) -> str:
    """Covers the priors, the records, and the code that turns one into the other."""
    digest = hashlib.sha256(ascii(model.spec.model_dump(include={"nodes", "parameters"}, exclude_unset=True)).encode())
    for records, batch in zip(model.records, model.spec.learned, strict=True):
        digest.update(
            repr((batch.model_dump(exclude={"rows", "source"}), records.unsure, len(records.trials))).encode()
        )
        for array in (records.codes, records.factors, records.failures, records.trials):
            digest.update(np.ascontiguousarray(array).data)
    for folder in _CODE:
        for source in sorted(Path(__file__).parents[1].glob(f"{folder}/*.py")):
            digest.update(source.read_bytes())
    return digest.hexdigest()


def _read(path: Path) -> Lessons | None:
    try:
        with np.load(path, allow_pickle=False) as saved:
            marginals = {node: saved[f"marginal{i}"] for i, node in enumerate(saved["roots"].tolist())}
            joint = [
                (saved[f"group{i}"], Posterior(saved[f"mean{i}"], saved[f"draws{i}"], error))
                for i, error in enumerate(saved["errors"].tolist())
            ]
            own = {name.removeprefix("own_"): saved[name] for name in saved.files if name.startswith("own_")}
            return Lessons(marginals, saved["touched"], saved["counts"], joint, own)
    except Exception:  # Absent, unreadable or damaged: the zip format checks its content.
        return None


def _write(path: Path, lessons: Lessons) -> None:
    arrays = {"touched": lessons.touched, "counts": lessons.counts, "roots": np.array(list(lessons.marginals), str)}
    arrays["errors"] = np.array([posterior.error for _, posterior in lessons.joint])
    arrays |= {f"marginal{i}": values for i, values in enumerate(lessons.marginals.values())}
    arrays |= {f"own_{name}": values for name, values in lessons.own.items()}
    for i, (group, posterior) in enumerate(lessons.joint):
        arrays |= {f"group{i}": group, f"mean{i}": posterior.mean, f"draws{i}": posterior.draws}
    np.savez(content := io.BytesIO(), **arrays)  # type: ignore[arg-type]
    with contextlib.suppress(OSError, InputError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_whole({path: content.getvalue()})
        _drop_oldest(path.parent)


def _drop_oldest(folder: Path) -> None:
    size = 0
    for path in sorted(folder.glob(f"{'[0-9a-f]' * 64}.npz"), key=os.path.getmtime, reverse=True):
        size += path.stat().st_size
        if size > _MOST_BYTES:
            path.unlink()
