"""The worksheet's routes. They write no file: the drafts are in the browser."""

from collections.abc import Sequence
from typing import Any

from flask import Flask, Response, redirect, request, url_for

from ..core.errors import InputError
from ..core.limits import DEFAULT_SAMPLES
from ..core.names import as_typed
from ..core.validation import plain_data
from ..formats.assessment import Assessment, assessment_data, assessment_spec
from ..formats.bundled import method_of
from ..formats.files import decode
from ..formats.yaml_reader import Document, parse_yaml
from ..formats.yaml_writer import dump_yaml
from ..inference.advice import answerable_nodes
from ..model import Model, opened_of
from ..opened.handing_on import report_page
from ..opened.model import OpenModel
from ..results.conflicts import can_conflict
from ..results.result import attempt
from ..views.describe import label
from ..views.pages import render
from . import worksheet
from .hosting import guarded_app
from .served_models import ServedModels, check_has_hep

REQUEST_BYTES = 1_000_000


def create_app(served: Sequence[Model], port: int) -> Flask:
    """The routes serve the page alone, and are no public interface."""
    app = guarded_app(port, REQUEST_BYTES)
    models = ServedModels(map(opened_of, served))

    @app.get("/")
    def first() -> Any:
        query = request.query_string.decode(errors="replace")
        return redirect(url_for("page", key=models.first_key) + (f"?{query}" if query else ""))

    @app.get("/<key>/")
    def page(key: str) -> tuple[str, int]:
        """While a model's file is broken, the page has its last questions and no figure, so work can be saved."""
        _, broken = attempt(lambda: models.current(key))
        model = models.last_read(key).subject
        evidence, fault, _ = worksheet.read_answers(model, request.args.items(multi=True))
        values = {
            "groups": worksheet.groups(model),
            "answers": {node: as_typed(answer) for node, answer in model.network.spell(evidence).items()},
            "live": worksheet.live(model, evidence, broken or fault),
            "is_broken": broken is not None,
            "can_conflict": can_conflict(model),
            "no_fields": lambda node, word: {},
            "titles": models.titles(),
            "naming": models.naming(key),
            "earlier_hashes": models.last_read(key).earlier_digests,
            "request_bytes": REQUEST_BYTES,
        }
        status = 400 if broken or fault else 200
        return render("worksheet.html", model=model, key=key, method_of=method_of, **values), status

    @app.get("/<key>/live")
    def live(key: str) -> dict[str, Any]:
        model = models.current(key)
        evidence, fault, refusals = worksheet.read_answers(model.subject, request.args.items(multi=True))
        return worksheet.live(model.subject, evidence, fault) | {"hash": model.digest, "refusals": refusals}

    @app.get("/<key>/hash")
    def digest(key: str) -> dict[str, str]:
        return {"hash": models.current(key).digest}

    @app.get("/<key>/model-of-draft")
    def model_of_draft(key: str) -> dict[str, Any]:
        asked = request.args
        return whereabouts(models.key_for(asked["model"], asked.get("model_hash"), asked.get("target"), key))

    @app.post("/<key>/report")
    def report(key: str) -> Response:
        model = models.current(key)
        page, _ = report_page(model, _posted(model), DEFAULT_SAMPLES, 0)
        return _download(page, f"{key}-report.html", "text/html")

    @app.post("/<key>/save")
    def save(key: str) -> Response:
        model = models.current(key)
        data = assessment_data(_posted(model), model.posterior, models.naming(key))
        return _download(dump_yaml(data), f"{key}-assessment.yaml", "application/yaml")

    @app.post("/<key>/load")
    def load(key: str) -> dict[str, Any]:
        """The file's work for this model, or with `own-model` for the one that it names; and that model's page."""
        origin = request.args.get("name", "the file")
        document = parse_yaml(decode(request.get_data(), origin), origin)
        spec = assessment_spec(document)
        if "own-model" in request.args:
            key = models.key_for(spec.model, spec.model_hash, spec.target, key)
        model = models.current(key)
        assessment = _read(document, model)
        data = assessment_data(assessment, model.posterior, models.naming(key))
        data["assessment"] = assessment.title
        for entry in (entry for word in ("answers", "left_over") for entry in data.get(word, {}).values()):
            entry["state"] = as_typed(entry.get("state", ""))
        # The page sets aside what does not fit, and has boxes for chances that are not complete.
        for node in [node for node in assessment.left_over if node not in spec.left_over]:
            data["answers"][node] = data["left_over"].pop(node)
        return data | whereabouts(key)

    def whereabouts(key: str) -> dict[str, Any]:
        models.last_read(key)
        return {"page": url_for("page", key=key), "title": models.titles()[key]}

    return app


def prepare(served: Sequence[Model]) -> None:
    """Refuse a model that has no HEP to show, and do what would slow the first answer down."""
    for model in map(opened_of, served):
        check_has_hep(model)
    worksheet.live(opened_of(served[0]).subject, {})


def _posted(model: OpenModel) -> Assessment:
    """The page sends its work with the keys of an assessment's file. No answer that it shows may drop out."""
    document = Document(plain_data(request.get_json()), "The worksheet")
    assessment = _read(document, model)
    for node in assessment.left_over:
        if node in document.data.get("left_over", {}):
            continue
        is_typed = node in model.posterior.visible and ":" in str(assessment.left_over[node].state)
        if is_typed or not assessment.other_hash:
            question = label(model.subject, node) if is_typed else node
            raise InputError(f"The answer for {question} is not complete.")
    return assessment


def _read(document: Document, model: OpenModel) -> Assessment:
    return model.read_assessment(document, offered=answerable_nodes(model.compiled.spec, model.posterior))


def _download(text: str, name: str, kind: str) -> Response:
    return Response(
        text.encode(errors="replace"), mimetype=kind, headers={"Content-Disposition": f'attachment; filename="{name}"'}
    )
