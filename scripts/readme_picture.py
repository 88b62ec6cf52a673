"""Save the README's animation: the player's own GIF of FPDC finding handwritten digits."""

from pathlib import Path

import fpdc_edu as fe

# A random start knows nothing of digits, so the centres are seen to sharpen into them. With three
# factors instead of the usual four, more of their turn is in the plane of the picture.
passes = fe.fpdc_steps(fe.datasets.digits(), 5, 3, init="random", random_state=0, tol=0.02)
fe.play(list(passes)).save(Path(__file__).parent.parent / "docs" / "player.gif")
