import warnings

import pytest


@pytest.fixture(autouse=True)
def _without_users_warnings():
    """The laws read warnings from the results."""
    warnings.simplefilter("ignore", UserWarning)
