"""Programs and lessons written against a release keep working."""

import inspect
import json
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from helpers import run

import fpdc_edu as fe
from fpdc_edu.cli.arguments import parse

RELEASES = ["v1", "v2"]
INTERFACE, LESSONS = (
    {v: json.loads((Path(__file__).parent / v / name).read_bytes()) for v in RELEASES}
    for name in ("interface.json", "lessons.json")
)
# The one default that has changed. test_released_files.py holds the old one to its results.
NEW_DEFAULTS = {("fpdc_edu:AdaptiveFPDC", "init"), ("fpdc_edu.experiments:adaptive_steps", "init")}
IRIS = fe.datasets.iris()


@pytest.mark.parametrize(("release", "name"), [(v, n) for v in RELEASES for n in INTERFACE[v]])
def test_each_name_keeps_its_arguments_their_order_and_their_defaults(release, name):
    module, attribute = name.split(":")
    thing = getattr(import_module(module), attribute)
    released = INTERFACE[release][name]
    if released is None:
        return
    found = inspect.signature(thing).parameters.values()
    today = [
        [p.name, p.kind.name, repr(p.default).split(" at 0x")[0]]
        for p in found
        if not p.name.startswith("_")
    ]
    for p in today:
        if (name, p[0]) in NEW_DEFAULTS and p[2] == "'k-means'":
            p[2] = "'k-means++'"
    assert [p for p in released if p not in today] == []
    positional = [p for p in released if p[1].startswith("POSITIONAL")]
    assert today[: len(positional)] == positional
    added = [p for p in today if p not in released and not p[1].startswith("VAR")]
    assert [p for p in added if p[2] == repr(inspect.Parameter.empty)] == []


@pytest.mark.parametrize("release", RELEASES)
def test_the_lessons_imports_names_and_exercises_are_all_there(release):
    namespace, lessons = {}, LESSONS[release]
    exec("\n".join(lessons["imports"]), namespace)
    assert all(eval(name, namespace) is not None for name in lessons["names"])
    for name in lessons["exercises"]:
        exec(f"def {name}(*args, **kwargs): ...", namespace)
        assert fe.exercises.check(namespace[name]).status == "unwritten"


def lacking(thing, names):
    return [name for name in names.split() if not hasattr(thing, name)]


def test_states_estimators_and_data_sets_keep_their_fields():
    both = "iteration X centers probabilities labels jdf sizes collapsed objective shift "
    both += "stop_reason "
    fitted = "fit predict predict_proba fit_predict score cluster_centers_ labels_ jdf_ objective_ "
    fitted += "sizes_ n_iter_ states_ feature_names_in_ "
    pdc, fpdc = (kind(n_init=1, random_state=0).fit(IRIS) for kind in (fe.PDC, fe.FPDC))
    assert lacking(pdc, fitted) == lacking(fpdc, fitted + "transform components_") == []
    assert lacking(pdc.states_[0], both + "distances weights point_jdf") == []
    state = fpdc.states_[0]
    assert lacking(state, both + "start_centers tensor tucker loadings scores inner") == []
    assert lacking(state.tucker, "U B V core explained reconstruction") == []
    data = "X labels feature_names row_names name notices scale_warning standardized"
    assert lacking(IRIS, data) == []


def test_a_released_panel_is_built_once_and_updated_with_each_moment(tmp_path):
    seen = []

    class Doubt(fe.plots.Panel):
        margins, width, tall = (0.6, 0.5, 0.1, 0.3), 1.0, False

        def build(self, ax, run):
            super().build(ax, run)
            (self.line,) = self.ax.plot([], [])
            ax.set(xlim=(0, len(self.run.states[0].X)), ylim=(0, 1))

        def update(self, moment):
            seen.append((moment.state, moment.phase))
            values = sorted(fe.dbs(moment.step.probabilities))
            self.line.set_data(range(len(values)), values)
            return [self.line]

    def sizes(ax, state):
        ax.bar(range(3), np.bincount(state.labels, minlength=3))

    states = run(fe.fpdc_steps, IRIS, 3, max_iter=1, tol=0.01)
    stock = ["points", "probabilities", "jdf", "tensor", "loadings"]
    assert fe.play(states, panels=stock).n_frames >= 5
    player = fe.play(states, panels=["points", Doubt, sizes])
    player.save(tmp_path / "run.html")
    assert {state for state, _ in seen} == set(states)
    assert {phase for _, phase in seen} == {"tensor", "tucker", "project", "cluster", "lift"}
    player.index, player.selected = -1, 17
    assert player.state is states[-1] and player.phase == "lift"
    assert lacking(player, "step caption n_frames states") == []


def test_the_command_keeps_its_flags():
    line = """run marks.csv -k 3 --label class --method pdc --factors 0.9 --standardise --seed 4
    --csv a.csv --html a.html --columns a b --keep c --drop d --sheet S --header-row 2
    --separator tab --decimal comma --encoding cp1250"""
    expected = {"file": "marks.csv", "clusters": 3, "label": "class", "method": "pdc", "seed": 4}
    expected |= {"factors": 0.9, "standardize": True, "csv": "a.csv", "html": "a.html"}
    expected |= {"columns": ["a", "b"], "keep": ["c"], "drop": ["d"], "sheet": "S"}
    expected |= {"header_row": 2, "separator": "\t", "decimal": ",", "encoding": "cp1250"}
    assert expected.items() <= vars(parse(line.split())).items()
    plain = parse(["run", "a.csv", "--clusters", "2", "--standardize"])
    assert (plain.clusters, plain.method, plain.seed, plain.standardize) == (2, "fpdc", 0, True)
    assert parse(["lab", "mine", "--no-browser"]).rest == ["mine", "--no-browser"]


def test_the_command_keeps_the_second_releases_flags_and_their_short_forms():
    expected = {"clusters": "auto", "method": "adaptive", "fuzziness": 1.5, "shape": "student"}
    expected |= {"whiten": False, "categories": ["a", "b"], "missing": "fill"}
    for flags in (
        "--fuzziness 1.5 --shape student --no-whiten --categories a b --missing fill",
        "--fu 1.5 --sha student --n --ca a b --mi fill",
    ):
        options = parse(f"run a.csv -k auto --method adaptive {flags}".split())
        assert expected.items() <= vars(options).items()
    assert parse(["run", "a.csv", "-k", "2", "--w"]).whiten is True


def test_flags_that_could_be_shortened_still_can():
    line = "run a.csv --cl 2 --m pdc --f 3 --l class --cs a --co b"
    options = parse(line.split())
    assert (options.clusters, options.method, options.factors) == (2, "pdc", 3)
    assert (options.label, options.columns) == ("class", ["b"])
