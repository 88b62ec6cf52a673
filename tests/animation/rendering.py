"""Scenes of runs, made as the player makes them."""

import numpy as np
from helpers import run

import fpdc_edu as fe
from fpdc_edu.animation import narration
from fpdc_edu.animation.panels import make_panels
from fpdc_edu.animation.scene import Scene, Screen, _on_show
from fpdc_edu.animation.timeline import Run
from fpdc_edu.animation.views import make_view, view_name

IRIS, DIGITS = fe.datasets.iris(), fe.datasets.digits()
FPDC = run(fe.fpdc_steps, IRIS, 3, tol=1e-2)
PDC = run(fe.pdc_steps, IRIS.X[:, 2:], 3, tol=1e-2)


class Rendered:
    def __init__(self, states, panels=None, view=None, **screen):
        self.run = Run(states)
        self.moments = self.run.moments
        self.view = make_view(self.run, view_name(view, [self.run]))
        self.items = make_panels(panels, self.run, self.view, 0.06, alone=True)
        self.scene = Scene([self.run], [self.items], Screen(**screen))
        self.points = self.items[0]

    def pixels(self, index):
        return np.asarray(self.scene.draw([self.moments[index]]))

    def first_of_each_phase(self):
        return {m.phase: m.index for m in reversed(self.moments)}

    def shown(self, index):
        """The panels in a frame, once it is drawn."""
        self.pixels(index)
        return list(_on_show(self.items, self.moments[index]))

    def captions(self):
        return [narration.caption(self.run, moment) for moment in self.moments]
