"""A run's pseudocode, true to its variant, and the lines that each phase lights."""

from __future__ import annotations

from typing import TypeAlias

from ..experiments.loops import Supplied
from ..method.rules import Rule
from ..method.variants.fuzzy import power
from .timeline import Moment, Phase, Run

Line: TypeAlias = tuple[Phase, str]


def pseudocode(run: Run) -> list[str]:
    until = "the JDF stops falling" if run.states[-1].stop_reason == "jdf" else "C stops moving"
    body = [f"   {text}" for _, text in _body(run)]
    return ["choose K centres C", "repeat", *body, f"until {until}"]


def lit_lines(run: Run, moment: Moment) -> list[int]:
    body = _body(run)
    lit = [number for number, (phase, _) in enumerate(body, start=2) if phase == moment.phase]
    return (lit or [0]) + [len(body) + 2] * run.ends_at(moment)


def _body(run: Run) -> list[Line]:
    lines = _pass(run) if run.passes else [("cluster", text) for text in _step(run.rule)]
    first = run.states[0]
    if not isinstance(first, Supplied):
        return lines
    # A formula stays only where the learner's loop follows it.
    departures = first.report.departures
    own = [departures & {name} for name in ("distances", "probabilities", "weights", "centers")]
    names, shown = ["d", "p", "u", "C"], list(map(bool, own))
    if run.passes:
        names = ["G", "B", "X*", "C*", "C"]
        shown = [
            "tensor" in departures,
            not run.passes[0].tucker,
            False,
            any(own),
            "lift" in departures,
        ]
    return [
        (phase, f"{name} ← as supplied" if supplied else text)
        for (phase, text), name, supplied in zip(lines, names, shown, strict=True)
    ]


def _step(rule: Rule) -> list[str]:
    distance = {"squared": "‖x − c‖²", "euclidean": "‖x − c‖", "custom": "your distance"}
    lines = [f"d ← {distance[rule.metric]}"]
    if rule.shape == "student":
        lines = ["e ← (x − c)ᵀM(x − c)", "d ∝ log(1 + e/νs²)"]
    elif rule.shape == "gaussian":
        lines = ["d ← (x − c)ᵀM(x − c)"]
    means = "towards means" if rule.principle == "exponential" else "means of X"
    lines += [_probabilities(rule), _weights(rule), f"C ← {means} under u"]
    lines += ["M ← ellipses fitted under u"] * (rule.shape != "round")
    return lines + ["q ← the clusters' sizes"] * rule.adjust_sizes


def _probabilities(rule: Rule) -> str:
    inverse = f"p ∝ {'q' if rule.adjust_sizes else 1}/d{power(1 / (rule.fuzziness - 1))}"
    others = {"exponential": "p ∝ exp(−d)", "nearest": "p = 1 at the nearest centre"}
    return others.get(rule.principle, inverse)


def _weights(rule: Rule) -> str:
    pull = _shares(rule) + "eᵈ" * (rule.principle == "exponential")
    if rule.shape == "student":
        return f"u ∝ {pull}/(νs² + e)"
    if rule.printed or rule.metric == "euclidean":
        return f"u ← {pull}/d"
    return f"u ← {pull if rule.metric == 'squared' else 'your weights'}"


def _shares(rule: Rule) -> str:
    return f"p{power(rule.fuzziness)}"


def _pass(run: Run) -> list[Line]:
    first, shares = run.passes[0], _shares(run.rule)
    difference = "|x − c|" if first.tensor_kind == "absolute" else "x − c"
    lines: list[Line]
    if run.whitened:
        lines = [
            ("whiten", "W* ← spread within clusters"),
            ("tensor", f"G ← {difference}, whitened by W*"),
            ("tucker", "B ← Tucker3(G), in X's units"),
        ]
    elif first.factors.method in ("tucker", "supplied"):
        lines = [("tensor", f"G ← {difference}, for each centre"), ("tucker", "B ← Tucker3(G)")]
    else:
        tightest = first.factors.method == "factorial"
        lines = [
            ("tensor", f"W ← Σ {'p' if run.method == 'k-means' else shares}(x − c)(x − c)ᵀ"),
            ("tucker", f"B ← {'shortest axes of W' if tightest else 'longest axes of T − W'}"),
        ]
    lifted = "clusters' means in X" if run.method == "k-means" else f"lift: means under {shares}"
    return [
        *lines,
        ("project", "X* ← XB"),
        ("cluster", f"{run.method} on X*, from CB"),
        ("lift", f"C ← {lifted}"),
    ]
