"""The worksheet's routes. They serve only the models that the server was started with, and write no file."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, redirect, request, url_for
from werkzeug.utils import secure_filename

from ..core.errors import InputError, at
from ..core.limits import DEFAULT_SAMPLES
from ..core.names import answer_pair, as_typed
from ..core.validation import plain_data
from ..formats.assessment import Assessment, assessment_data
from ..formats.bundled import method_of
from ..formats.files import decode
from ..formats.model_file import read_document
from ..formats.yaml_reader import Document, parse_yaml
from ..formats.yaml_writer import dump_yaml
from ..inference.advice import answerable_nodes
from ..model import Model, opened_of
from ..opened.handing_on import report_page
from ..opened.model import OpenModel, open_document
from ..results.conflicts import can_conflict
from ..views.pages import render
from . import worksheet
from .hosting import guarded_app

REQUEST_BYTES = 1_000_000


def create_app(served: Sequence[Model], port: int) -> Flask:
    """The routes serve the page alone, and are no public interface."""
    app = guarded_app(port, REQUEST_BYTES)
    models: dict[str, OpenModel] = {}
    for model in map(opened_of, served):
        stem = secure_filename(Path(model.name or "model").stem) or "model"
        models[stem if stem not in models else f"{stem}-{len(models) + 1}"] = model

    def find(key: str) -> OpenModel:
        if key not in models:
            abort(404, "This server was not started with such a model.")
        models[key] = _as_it_is_now(models[key])
        return models[key]

    @app.get("/")
    def first() -> Any:
        query = request.query_string.decode(errors="replace")
        return redirect(url_for("page", key=next(iter(models))) + (f"?{query}" if query else ""))

    @app.get("/<key>/")
    def page(key: str) -> tuple[str, int]:
        model = find(key).subject
        evidence, fault = worksheet.read_answers(model, request.args.items(multi=True))
        values = {
            "groups": worksheet.groups(model),
            "answers": {node: as_typed(answer) for node, answer in model.network.spell(evidence).items()},
            "live": worksheet.live(model, evidence, fault),
            "can_conflict": can_conflict(model),
            "no_fields": lambda node, word: {},
            "titles": _titles(models),
            "naming": _naming(models[key], key),
            "earlier_hashes": models[key].earlier_digests,
        }
        return render("worksheet.html", model=model, key=key, method_of=method_of, **values), 400 if fault else 200

    @app.get("/<key>/live")
    def live(key: str) -> dict[str, Any]:
        model = find(key)
        answers = worksheet.read_answers(model.subject, request.args.items(multi=True))
        return worksheet.live(model.subject, *answers) | {"hash": model.digest}

    @app.get("/<key>/hash")
    def digest(key: str) -> dict[str, str]:
        return {"hash": find(key).digest}

    @app.post("/<key>/report")
    def report(key: str) -> Response:
        model = find(key)
        page, _ = report_page(model, _posted(model), DEFAULT_SAMPLES, 0)
        return _download(page, f"{key}-report.html", "text/html")

    @app.post("/<key>/save")
    def save(key: str) -> Response:
        model = find(key)
        data = assessment_data(_posted(model), model.posterior, _naming(model, key))
        return _download(dump_yaml(data), f"{key}-assessment.yaml", "application/yaml")

    @app.post("/<key>/load")
    def load(key: str) -> dict[str, Any]:
        model, origin = find(key), request.args.get("name", "the file")
        assessment = _read(parse_yaml(decode(request.get_data(), origin), origin), model)
        data = assessment_data(assessment, model.posterior, _naming(model, key))
        data["assessment"] = assessment.title
        for entry in (entry for word in ("answers", "left_over") for entry in data.get(word, {}).values()):
            entry["state"] = as_typed(entry.get("state", ""))
        return data

    return app


def prepare(served: Sequence[Model]) -> None:
    """Refuse a model that has no HEP to show, and do what would slow the first answer down."""
    for model in map(opened_of, served):
        with at(model.name or model.title):
            _ = model.posterior.failure
    worksheet.live(opened_of(served[0]).subject, {})


def _as_it_is_now(model: OpenModel) -> OpenModel:
    """A model that came straight from a file is read again if that file has changed."""
    snapshot = model.document.snapshot
    if not (model.name and snapshot) or model.is_current():
        return model
    target = answer_pair(model.typed_target) if model.typed_target else None
    return open_document(read_document(snapshot.path, model.document.origin), model.name, target)


def _titles(models: dict[str, OpenModel]) -> dict[str, str]:
    """Models with one title are told apart by their files."""
    times = Counter(model.title for model in models.values())
    names = {key: " ".join(filter(None, [model.name or key, model.typed_target])) for key, model in models.items()}
    return {
        key: model.title if times[model.title] == 1 else f"{model.title} ({names[key]})"
        for key, model in models.items()
    }


def _naming(model: OpenModel, key: str) -> dict[str, str]:
    """The keys by which an assessment names this model."""
    keys = {"model": model.name or f"{key}.yaml", "model_hash": model.digest}
    return keys | ({"target": model.typed_target} if model.typed_target else {})


def _posted(model: OpenModel) -> Assessment:
    """The page sends its work with the keys of an assessment's file."""
    document = Document(plain_data(request.get_json()), "The worksheet")
    assessment = _read(document, model)
    unfit = [node for node in assessment.left_over if node not in document.data.get("left_over", {})]
    if unfit and not assessment.other_hash:
        raise InputError(f"The answer for {unfit[0]} is not complete.", "Correct it, and try again.")
    return assessment


def _read(document: Document, model: OpenModel) -> Assessment:
    return model.read_assessment(document, offered=answerable_nodes(model.compiled.spec, model.posterior))


def _download(text: str, name: str, kind: str) -> Response:
    return Response(
        text.encode(errors="replace"), mimetype=kind, headers={"Content-Disposition": f'attachment; filename="{name}"'}
    )
