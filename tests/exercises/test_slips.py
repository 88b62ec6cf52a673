"""Every check refuses the usual slips, and no answer makes it crash.

A slip that changes nothing (it sums a symmetric table along the other axis, say) goes in a dict
`HARMLESS`, in the lesson's own test file here: {exercise: {the changed line: why it is right}}.
"""

from importlib import import_module
from importlib.util import find_spec
from numbers import Real

import numpy as np
import pytest
from helpers import any_ending
from lessons import LESSONS, definitions, exercises, solutions
from slips import NONSENSE, helpers, mutants, with_a_hard_coded_argument
from verdicts import verdict

from fpdc_edu.exercises.checking import KINDS
from fpdc_edu.exercises.choosing import OPTIONS


def each(*kinds):
    found = [(path, name) for path in LESSONS for name in exercises(path) if KINDS[name] in kinds]
    ids = [f"lesson{path.name[:2]}-{name}" for path, name in found]
    return pytest.mark.parametrize(("path", "name"), found, ids=ids)


def solved(path, name, code=None):
    namespace = definitions(path) | helpers()
    exec(code or solutions(path)[name], namespace)
    return namespace[name]


def passes(name, answer):
    with any_ending():
        return verdict(name, answer).status == "passed"


def harmless(path, name):
    module = f"test_lesson{path.name[:2]}"
    return getattr(find_spec(module) and import_module(module), "HARMLESS", {}).get(name, {})


@each("write", "mend")
def test_a_slip_in_the_worked_solution_is_refused(path, name):
    slips = list(mutants(solutions(path)[name]))
    accepted = {change for change, code in slips if passes(name, solved(path, name, code))}
    assert accepted == set(harmless(path, name))


@each("write", "mend")
def test_no_number_among_the_arguments_can_be_hard_coded(path, name):
    solution, calls = solved(path, name), []
    assert passes(name, lambda *args: calls.append(args) or solution(*args))
    for position, value in enumerate(calls[0]):
        if isinstance(value, Real):
            assert not passes(name, with_a_hard_coded_argument(solution, position)), position


@each("write", "mend")
def test_the_right_result_is_refused_if_transposed_or_never_changed(path, name):
    solution, results = solved(path, name), []
    assert passes(name, lambda *args: results.append(solution(*args)) or results[-1])
    if len(results) > 1:
        assert not passes(name, lambda *_: results[0])
    if isinstance(results[0], np.ndarray) and results[0].ndim > 1:
        assert not passes(name, lambda *args: solution(*args).T)


def test_the_slips_that_are_made():
    source = "def f(X):\n    n, J = X.shape\n    return X.T.min(axis=0)[:n] - len(X)"
    assert {change.removeprefix("return ") for change, _ in mutants(source)} == {
        "n = hard_coded(n)",
        "J = hard_coded(J)",
        "X.T.min(axis=0)[:n] - hard_coded(len(X))",
        "X.T.min(axis=0)[:n] + len(X)",
        "X.T.min(axis=0)[:n + 1] - len(X)",
        "X.T.min(axis=0)[:n - 1] - len(X)",
        "X.T.max(axis=0)[:n] - len(X)",
        "X.min(axis=0)[:n] - len(X)",
        *(f"X.T.min(axis={axis})[:n] - len(X)" for axis in (1, -1, None)),
    }


@each("write", "mend", "build", "choose")
def test_nonsense_gets_a_hint(path, name):
    for what, nonsense in NONSENSE.items():
        assert verdict(name, lambda *_, fixed=nonsense: fixed).status == "failed", what


@each("choose")
def test_each_wrong_choice_has_a_reason_of_its_own(path, name):
    right = solved(path, name)()
    wrong = [verdict(name, lambda x=x: x) for x in OPTIONS[name] if x not in right]
    assert all(found.status == "failed" and len(found.message.split()) > 6 for found in wrong)
    assert len({found.message[4:] for found in wrong}) == len(wrong) > 0
