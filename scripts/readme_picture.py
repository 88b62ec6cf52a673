"""Save the README's animation: the player's own GIF of FPDC finding handwritten digits."""

from pathlib import Path

import fpdc_edu as fe

# A random start knows nothing of digits, so the centres are seen to sharpen into them.
states = fe.fpdc_steps(fe.datasets.digits(), 5, init="random", random_state=0, tol=0.02)
fe.play(list(states)).save(Path(__file__).parent.parent / "docs" / "player.gif")
