import pickle

from pytest import approx

from tests.support import ROOT


def test_a_study_that_release_0_2_pickled():
    """It has a task of each type, and a model that is in no file."""
    study = pickle.loads((ROOT / "tests/frozen/release-0.2-study.pickle").read_bytes())
    for loaded in (study, pickle.loads(pickle.dumps(study))):
        result = loaded.evaluate(samples=100)
        # SPAR-H doubles 0.001 for high stress, and a normal time passes its own mean half of the time.
        assert result.tasks["hep"].to_dict() == approx({"act": 0.002, "check": 0.01, "in_time": 0.5})
        assert result.events.loc["late", "hep"] == approx(1 - 0.998 * 0.99 * 0.5)
