"""Where a law does not hold.

Each fault is a condition, by which the laws steer round it, and its `xfail` marks the test of its smallest case. To
mend one, delete it here, and then each line that names it.
"""

import pytest


def known_fault(reason, raises=AssertionError):
    def mark(condition):
        condition.xfail = pytest.mark.xfail(strict=True, raises=raises, reason=reason)
        return condition

    return mark


@known_fault("Cut sets are taken to hold each event at its what-if mean, so a worse HEP can lower the total.")
def held_values_follow_a_what_if(screening):
    return screening is None


@known_fault("What an open set of events could add is taken from its smallest mean, which is no bound.")
def would_add_is_no_bound(means):
    return means[0] > min(means)


@known_fault("An assessed combination is forgotten in a cut set that holds a further event.")
def assessed_subset_is_forgotten(events, assessed):
    return set(assessed) < set(events)
