"""Tells the name of a step from that of a distribution's figure, which must never be added up as if it were a step."""

import difflib
import re
from functools import lru_cache

from ..core.names import key

_STATISTICS = "mean|median|mu|μ|sigma|σ|sd|std|stdev|stddev|var|variance|ef|error_?factor|[pq](?:5|\\d\\d+)"
"""Words that are a figure even beside a step's name, as in act_mean and act_sd."""
_FIGURE = re.compile(
    f"(?:(?:{_STATISTICS}|min|minimum|max|maximum|mode|low|lowest|high|highest|lo|hi|lower|upper|lb|ub|mid|middle|"
    "average|avg|expected|expectation|typical|nominal|central|cent(?:er|re)|most|least|likely|likeliest|best|worst|"
    "optimistic|pessimistic|shortest|longest|fastest|slowest|from|to|range|spread|width|plus|minus|tolerance|"
    "uncertainty|standard|st_?dev|dev|deviation|error|err|factor|se|cv|cov|geometric|geo|gm|gsd|iqr|ci|med|"
    "shape|scale|loc|location|offset|rate|lambda|λ|alpha|α|beta|β|theta|θ|eta|η|tau|τ|"
    "percentiles?|quantiles?|pct|distribution|dist|family|type|param(?:eter)?s?|"
    "normal|lognormal|gaussian|uniform|triangular|pert|weibull|gamma|exponential)_?){1,4}"
)
_FILLER = re.compile(
    r"(?<![^\W\d_])(?:t|time|times|duration|required|value|estimate|guess|bound|limit|case|of|the|log|ln|"
    r"s|sec|seconds|minutes|mins|h|hours|\d+(?:th)?)(?![^\W\d_])|^(?:log|ln|t(?=m(?:in|ax|ean)))|(?:log|ln)$"
)
_PERCENTILE = re.compile(r"[pq]_?(?:5|\d\d+|0?[._]\d+|\d+[._]5)|0?\.\d+|[\d.]+_?%|(?:5|\d[05]|99)th|9[59]|97\.5")
_AFFIX = re.compile(f"^(?:{_STATISTICS}|min|max)_|_(?:{_STATISTICS}|min|max)$")
_OFTEN_MISSPELT = ("median", "error_factor", "standard_deviation", "variance", "distribution")


@lru_cache(maxsize=4096)
def figure_names(names: tuple[str, ...]) -> tuple[str, ...]:
    """The keys that name a figure: alone, as `sigma`, or in their company, as `act_sd` beside `act`."""
    keys = [key(re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name)) for name in names]
    if len(keys) > 1 and all(word.isdecimal() and len(word) < 3 for word in keys):
        levels = set(map(int, keys))
        if len(keys) <= 5 and levels == {100 - level for level in levels}:  # As 10, 50 and 90.
            return names
    stems = [_AFFIX.sub("", word) for word in keys]
    return tuple(
        name
        for name, word, stem in zip(names, keys, stems, strict=True)
        if _is_a_figure(word) or _is_a_figure(key(name)) or (stem != word and stems.count(stem) > 1)
    )


def _is_a_figure(word: str) -> bool:
    bare = re.sub(r"[\W_]+", "_", _FILLER.sub("", word)).strip("_")
    return bool(
        any(_FIGURE.fullmatch(form) or _PERCENTILE.fullmatch(form) for form in (word, bare))
        or _PERCENTILE.fullmatch(re.sub("^(?:time|t)_?", "", word))
        or difflib.get_close_matches(word, _OFTEN_MISSPELT, 1, 0.83)
    )
