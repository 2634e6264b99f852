"""The worksheet in a browser: requests in, pages out."""

from collections.abc import Callable

from ..formats.bundled import bundled
from ..formats.files import FilePath
from ..making import load
from ..model import Model


def serve(*models: Model | FilePath, port: int = 8765, announce: Callable[[str], object] = print) -> None:
    """Serve the worksheet until interrupted, by default for all bundled models. `announce` is given its address."""
    from . import server

    server.serve([one if isinstance(one, Model) else load(one) for one in models or bundled("model")], port, announce)
