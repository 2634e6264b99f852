"""A reviewer works a study's figures out again from the printed page. No figure here comes from cfmnet's objects."""

import math
import re

import pytest
from pytest import approx

import cfmnet
from cfmnet.study.task_types import TASK_TYPES
from tests.retracing import NUMBER, equations, evaluate, retrace
from tests.support import DATA, small_study, write
from tests.views.studies import SHARED, body, number, page_of, typed_study

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
FOUR_DIGITS = 2e-3
THREE_DIGITS = 7e-3
THERP = {"zero": 0, "no level": 0, "low": 1 / 20, "moderate": 1 / 7, "high": 1 / 2, "complete": 1}
TASKS = {
    "model": "{model: spar-h-action, answers: {stress: {state: high}, procedures: {state: poor}}%s}",
    "hep": "{hep: {median: 0.1, error_factor: 10, family: lognormal}%s}",
    "time": "{time: {unit: minutes, available: 30, required: {walk: {mean: 20, sd: 4}, act: 3}}%s}",
}


def value_of(task):
    return number(task.one("span", "value").text)


def combined(kind, chances):
    return math.prod(chances) if kind == "all" else 1 - math.prod(1 - p for p in chances)


def retraced_gates(element, heps):
    """Each gate from the figures of its members, which are in `heps` by then. Returns the last gate's."""
    tables, value = iter(element.all("table", "gate-cases")), None
    for paragraph in element.all("p"):
        if not (gate := re.match(r"(.+?) happens if (any|all|this)[\w ]*: (.*?)\. (.*)", paragraph.text)):
            continue
        name, kind, members, steps = gate.groups()
        value = combined(kind, [heps[member] for member in re.split(r", (?!part)", members)])
        assert value == approx(number((equations(steps) or [(None, steps)])[0][1]), rel=FOUR_DIGITS)
        if "in common" in steps:
            *cases, (_, printed) = body(next(tables))
            cases = [list(map(number, case[1:])) for case in cases]
            assert sum(case[0] for case in cases) == approx(1, rel=FOUR_DIGITS)
            for i, member in enumerate(re.split(r", (?!part)", members), 1):
                assert sum(case[0] * case[i] for case in cases) == approx(heps[member], rel=FOUR_DIGITS)
            value = sum(chance * combined(kind, given) for chance, *given, _, _ in cases)
            assert value == approx(number(printed), rel=FOUR_DIGITS)
        heps[name] = value
    return value


def retraced_means(page):
    """Every event's mean from its tasks' HEPs, held against the opening. Also the HEPs at the parameters' means."""
    heps = {task.attributes["data-task"]: value_of(task) for task in page.all("div", "task") if task.all("table")}
    means = {}
    for section in page.all("section", "event"):
        name, mean = section.attributes["data-event"], retraced_gates(section, heps)
        for table in section.all("table", "excesses"):
            _, *terms, (_, remainder), _ = body(table)
            added = sum(number(weight) * number(sd) ** 2 for _, _, sd, weight, _ in terms)
            error = number(re.search(rf"standard error of ({NUMBER})\.", section.text)[1])
            assert "The mean is sampled" in section.text and abs(number(remainder)) < 4 * error
            mean += added + number(remainder)
        for floor in section.all("p", "floor"):
            least = number(re.search(r", (\S+)\)", floor.text)[1])
            mean, heps[name] = max(mean, least), max(heps[name], least)
        for table in section.all("table", "causes"):
            over = number(re.search(rf"over ({NUMBER})\.", table_caption(section))[1])
            for _, before, given, after in body(table):
                if share := re.fullmatch(r"(\d+) %", after):
                    assert 100 * number(before) * number(given) / over == approx(int(share[1]), abs=1.2)
        means[name] = mean
    opening = {row[0]: row for row in body(page.one("table", "event-cases"))}
    assert means == approx({name: number(row[1]) for name, row in opening.items()}, rel=THREE_DIGITS)
    for _, _, _, median, p95, factor, *_ in (row for row in opening.values() if row[5] != "-"):
        assert number(p95) / number(median) == approx(number(factor), rel=THREE_DIGITS)
    return {name: number(row[1]) for name, row in opening.items()}, heps


def table_caption(section):
    return next(p.text for p in section.all("p") if p.text.startswith("By Bayes"))


def retraced_combinations(page, means, heps):
    joints = {}
    for section in page.all("section", "combination"):
        steps, terms = section.all("table")[0], dict(section.one("table", "arithmetic").rows)
        (first, _), *later = [(row[0], row[2].split(" ")[0]) for row in body(steps)]
        by_levels = means[first] * math.prod(means[e] + (1 - means[e]) * THERP[level] for e, level in later)
        network = retraced_gates(section, heps) or math.prod(heps[row[0]] for row in body(steps))
        assert network == approx(number(terms["In the network"].split(":")[0]), rel=FOUR_DIGITS)
        joint = max(by_levels, network, number(terms.get("Minimum", "0")))
        assert joint == approx(number(terms["Joint HEP"].split(", ")[0]), rel=FOUR_DIGITS)
        joints[section.attributes["data-combination"]] = joint
    return joints


@pytest.mark.parametrize("key", [task_type.key for task_type in TASK_TYPES])
def test_every_type_of_task_with_dependence_and_recovery(key):
    later = TASKS[key] % ", depends_on: {task: first, level: moderate}, recovery: 0.75"
    path = small_study(
        f"first: {TASKS[key] % ''}, later: {later}", "e: {all: [first, later]}", "independent_tasks: yes"
    )
    page = page_of(cfmnet.load_study(path), samples=500)
    first, later = page.one(data_task="first"), page.one(data_task="later")
    own = value_of(first)
    assert any(number(result) == approx(own, rel=THREE_DIGITS) for result in retrace(first, FOUR_DIGITS))
    by_hand = 0.25 * (own * (1 + 6 * own) / 7 + (1 - own) * own)
    assert [number(retrace(later, FOUR_DIGITS)[-1]), value_of(later)] == approx([by_hand] * 2, rel=FOUR_DIGITS)
    assert retraced_means(page)[0]["e"] == approx(own * 0.25 * (1 + 6 * own) / 7, rel=FOUR_DIGITS)
    if key == "time":
        assert body(page.one(id="events"))[0][3].startswith(f"{30 - 20 - 3} minutes")


def test_shared_context_and_a_sampled_mean():
    page = page_of(cfmnet.load_study(write("s.yaml", SHARED)), samples=20_000)
    retrace(page, FOUR_DIGITS)
    task = page.one(data_task="again")
    *cases, _ = body(task.one("table", "task-cases"))
    by_cases = sum(number(chance) * evaluate(equations(steps)[0][0]) for _, chance, _, steps, _ in cases)
    assert by_cases == approx(value_of(task), rel=FOUR_DIGITS)
    heps = {name: value_of(page.one(data_task=name)) for name in ("read", "again", "other")}
    for event in page.all("section", "event"):
        retraced_gates(event, heps)
    means = {row[0]: number(row[1]) for row in body(page.one("table", "event-cases"))}
    assert page.one(data_event="twice").all("table", "excesses") and retraced_means(page)[0] == means
    assert retraced_combinations(page, means, heps)["both"] > 2 * means["twice"] * means["checked"]


class EventSet:
    """A row of the table of sets."""

    def __init__(self, row):
        self.number, words, _, hardware, joint, adds = (cell.text for cell in row.all("td"))
        self.hardware, self.joint, self.adds = evaluate(hardware.split(" = ")[0]), number(joint), number(adds)
        self.is_open, self.is_tied = "not assessed" in words, "shared tasks or context" in words
        how = re.search(r"(?:Assessed|Derived|Open): (.*)", row.all("p")[0].text) if row.all("p") else None
        groups = how[1].rstrip(".").split("; times, since pre-initiators stand apart, ") if how else [words]
        self.groups = [
            re.findall(r"(?:^|, then )(\w+)(?: \((no level|\w+)[^)]*\))?", group.split("; decided")[0])
            for group in groups
            if not group.startswith("No event")
        ]
        self.events = [event for group in self.groups for event, _ in group]

    def by_rule(self, means, minimum):
        """For a set whose events share nothing."""
        joint = 1
        for group in self.groups:
            product = math.prod(means[e] + (1 - means[e]) * THERP[level or "zero"] for e, level in group)
            joint *= max(product, minimum) if group[1:] else product
        return joint


def retraced_total(page, minimum, tied):
    """`tied` has the pairs of events that share a task."""
    retrace(page, FOUR_DIGITS)
    means, heps = retraced_means(page)
    retraced_combinations(page, means, heps)
    sets = [EventSet(row) for row in page.one(id="sets").one("tbody").all("tr")[:-1]]
    plain = [row for row in sets if not any(pair <= set(row.events) for pair in tied)]
    for row in sets:
        shared = page.all("div", "tied", data_set=row.number)
        assert bool(shared) == row.is_tied
        joint = retraced_gates(shared[0], heps) if shared else row.by_rule(means, minimum)
        assert (joint, row.hardware * joint) == approx((row.joint, row.adds), rel=FOUR_DIGITS)
    total = sum(row.hardware * row.joint for row in sets)
    assert total == approx(number(page.one("table", "totals").rows[0][1]), rel=THREE_DIGITS)

    header, *rows = page.one("table", "event-cases").rows
    columns = {
        word: {row[0]: number(row[i if row[i] != "-" else 1]) for row in rows} for i, word in enumerate(header) if i
    }
    cues = {row[0]: number(row[2]) for row in body(page.one(id="circumstances")) if row[2] != "-"}
    header, *rows, _ = page.one(id="set-cases").rows
    for i, (case, (_, printed, _)) in enumerate(zip(header[2:], body(page.one(id="total-cases"))[1:], strict=True), 2):
        in_case = {row[0]: number(row[i]) for row in rows}
        assert sum(row.hardware * in_case[row.number] for row in sets) == approx(number(printed), rel=THREE_DIGITS)
        for row in plain:
            expected = row.by_rule(columns.get(case, means), 0 if case == "No minimum" else minimum)
            if case == "No dependence":
                expected = math.prod(means[event] for event in row.events)
            elif case == "Complete" and row.is_open:
                soonest = min((cues[event] for event in row.events if event in cues), default=None)
                expected = max(minimum, *(means[e] for e in row.events if cues.get(e, soonest) == soonest))
            assert in_case[row.number] == approx(expected, rel=FOUR_DIGITS), (case, row.events)

    opening = {row[0].split()[0]: row for row in body(page.one(id="events"))}
    for event, _, raw in body(page.one(id="importance")):
        share = sum(row.hardware * row.joint for row in sets if event in row.events) / total
        assert share == approx(number(opening[event][2]), rel=THREE_DIGITS)
        certain = means | {event: 1} | {e: number(p) for e, p in re.findall(r"With (\w+) at (\S+)\. ", raw)}
        terms = dict(zip(re.search(r"Sets? (.*?):", raw)[1].split(", "), re.findall(r"× (\S+) \+", raw), strict=True))
        after = sum(
            row.hardware
            * (row.by_rule(certain, minimum) if row in plain else number(terms.get(row.number, str(row.joint))))
            for row in sets
        )
        assert after / total == approx(number(opening[event][3]), rel=THREE_DIGITS), event
    return sets


def test_the_total_its_cases_and_the_importance():
    page = page_of(typed_study())
    retraced_total(page, 1e-3, [{"bleed", "cool"}])
    for words in ("Assessed:", "Derived:", "Open:", "pre-initiators stand apart", "shared tasks", "the minimum joint"):
        assert words in page.one(id="sets").text
    assert len(body(page.one(id="total-cases"))) == 9 and "--ranking" in page.one(id="cut-sets").text


@pytest.mark.slow
def test_the_bundled_plant():
    page = page_of(cfmnet.load_study("synthetic-plant"), cut_sets=DATA / "synthetic-plant-cut-sets.csv")
    assert len(retraced_total(page, 1e-5, [{"isolate_rupture", "end_leak"}])) == 11


def test_the_smallest_sets_are_one_sum(monkeypatch):
    monkeypatch.setattr("cfmnet.risk.worked_totals.MOST_SETS", 3)
    page = page_of(typed_study())
    *rows, (_, total) = body(page.one(id="sets"))
    assert rows[-1][0] == "6 smaller sets" and "This table is cut short." in page.one(id="cut-sets").text
    assert sum(number(row[-1]) for row in rows) == approx(number(total), rel=FOUR_DIGITS)
    assert len(retrace(page.one(id="importance"), FOUR_DIGITS)) >= 6


def test_what_another_tasks_answer_says_of_a_shared_node():
    write(
        "m.yaml",
        "format: 1\nnodes:\n  night: {probabilities: {yes: 0.3}}\n"
        + "".join(
            f"  {node}:\n    {role}\n    rows:\n      - {{when: {{night: yes}}, probabilities: {{yes: {high}}}}}\n"
            f"      - {{when: {{night: no}}, probabilities: {{yes: {low}}}}}\n"
            for node, role, high, low in (("tired", "role: pif", 0.8, 0.1), ("failed", "role: target", 0.05, 0.01))
        ),
    )
    tasks = "told: {model: m.yaml, answers: {tired: {state: yes}}}, moved: {model: m.yaml}"
    page = page_of(cfmnet.load_study(small_study(tasks, "e: {any: [moved]}", "shared: [night]")))
    task, night = page.one(data_task="moved"), 0.3 * 0.8 / (0.3 * 0.8 + 0.7 * 0.1)
    *cases, _ = body(task.one("table", "task-cases"))
    assert [number(case[1]) for case in cases] == approx([night, 1 - night], rel=FOUR_DIGITS)
    assert sum(number(chance) * number(own) for _, chance, own, _ in cases) == approx(value_of(task), rel=FOUR_DIGITS)


def test_a_set_that_a_combination_within_it_decides():
    write("c.csv", "frequency,events\n1e-6,a*b*c\n")
    tasks, events = "x: {hep: 0.001}, y: {hep: 0.002}, z: {hep: 0.5}", "a: {any: [x]}, b: {any: [y]}, c: {any: [z]}"
    more = "combinations: {ab: {events: [a, b], levels: [zero], minimum: 1e-4, justification: Agreed.}}"
    page = page_of(cfmnet.load_study(small_study(tasks, events, more)), cut_sets="c.csv")
    assert list(map(number, retrace(page.one(id="sets"), FOUR_DIGITS)[:2])) == [1e-6, 5e-5]


@pytest.mark.parametrize("what_if", [{"bleed": 0}, {"cool": 1, "valve": 0.5}])
def test_under_a_what_if(what_if):
    page = page_of(typed_study(), what_if)
    assert len(retrace(page, FOUR_DIGITS)) > 30 and "not of a what-if" in page.one("section", "summary").text
