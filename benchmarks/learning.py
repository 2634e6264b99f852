"""Learning from complete and incomplete records, against pgmpy."""

import logging
import tempfile
from collections.abc import Iterator
from pathlib import Path

from pgmpy.estimators import BayesianEstimator, ExpectationMaximization
from pgmpy.models import DiscreteBayesianNetwork

import cfmnet

from .measure import CFMNET, Row, cold, faster, memory, seconds, within
from .synthetic import sample

NAME, TARGET = "critical-data-misperceived", "misperceived"


def rows() -> Iterator[Row]:
    logging.getLogger("pgmpy").setLevel(logging.ERROR)
    model = cfmnet.load(NAME)
    network = model.network
    whole = sample(network, 1_000_000)
    peer = seconds(lambda: BayesianEstimator(DiscreteBayesianNetwork(network.edges), whole).estimate_cpd(TARGET))
    yield faster("A million complete records", seconds(lambda: model.learn(whole)), "pgmpy's estimator", peer, 1)
    with tempfile.TemporaryDirectory() as folder:
        whole.to_csv(records := Path(folder, "records.csv"), index=False)
        yield memory("The same from a file", *CFMNET, "learn", NAME, records, "-o", Path(folder, "out.yaml"))

    gaps = sample(network, 100_000, 0.5, keep=TARGET)
    large, small = (seconds(lambda: model.learn(gaps[:count]), 1) for count in (100_000, 10_000))  # noqa: B023
    yield within("100,000 records, half of the answers missing", large, "10,000", small, 12)

    with tempfile.TemporaryDirectory() as folder:
        model.learn(gaps, output=(learned := Path(folder, "learned.yaml")))
        with_records, without = (cold(*CFMNET, "hep", name, repeats=5) for name in (learned, NAME))
    yield within("Cold `hep` on the model that has learned them", with_records, "without them", without, 2)

    # pgmpy's EM takes whole columns as missing, not single cells.
    latent = ["prioritization", "training"]
    partial = whole[:100_000].drop(columns=latent)

    def em() -> None:
        structure = DiscreteBayesianNetwork(network.edges, latents=set(latent))
        ExpectationMaximization(structure, partial).get_parameters(seed=0, show_progress=False)

    yield faster(
        "100,000 records, two nodes missing", seconds(lambda: model.learn(partial), 1), "pgmpy's EM", seconds(em, 1), 10
    )
