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


def _has_panel(case):
    return "panel" in case.features


@known_fault("A figure that a panel shares is not kept at its prior for an expert whose equation does not use it.")
def panel_loses_a_shared_figure(case):
    return bool(case.batches) and _has_panel(case) and "parameters" in case.keys


@known_fault("A prior is continued as a straight line far in its tail, so many trials there give a wrong HEP.")
def far_tail_is_cut_short(case, times_the_prior):
    return case.has_equation and times_the_prior > 10


@known_fault("A column of records that the target's table does not name is dropped without a note.")
def records_of_a_pif_are_dropped(case, column):
    return column == "noisy" or column not in str(case.nodes["failed"])


@known_fault("Learned frequencies are point values, so the interval is too narrow.")
def frequencies_are_certain(case):
    return case.frequencies


@known_fault("Errors that go together put each parameter at one quantile, whichever way it moves the HEP.")
def together_ignores_direction(respelled):
    return respelled in ("recovery", "good state")


@known_fault("An unsure answer on SPAR-H or IDHEAS-ECA averages independent priors, which narrows the interval.")
def unsure_answer_narrows_a_method(case):
    return case.target_table in ("multipliers", "weighted")


@known_fault("Experts with one name in two models of a study are drawn as different experts.")
def panel_is_drawn_for_each_model(case):
    return _has_panel(case)


@known_fault("Cut sets are taken to hold each event at its what-if mean, so a worse HEP can lower the total.")
def held_values_follow_a_what_if(screening):
    return screening is None


@known_fault("What an open set of events could add is taken from its smallest mean, which is no bound.")
def would_add_is_no_bound(means):
    return means[0] > min(means)


@known_fault("An assessed combination is forgotten in a cut set that holds a further event.")
def assessed_subset_is_forgotten(events, assessed):
    return set(assessed) < set(events)
