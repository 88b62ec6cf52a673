"""Static figures. Each draws on the `ax` that it is given, or on a new figure."""

from ..animation.panels import Panel
from ..drawing.style import cluster_colors, membership_colors
from .centers import centers
from .cluster_choice import cluster_choice
from .comparison import comparison
from .jdf_landscape import jdf_landscape
from .jdf_traces import jdf_traces
from .loadings import loadings
from .parallel_coordinates import parallel_coordinates
from .partition import partition
from .profiles import profiles
from .restart_histogram import restart_histogram
from .scatter_matrix import scatter_matrix
from .silhouette import silhouette
from .tucker import tucker

__all__ = [
    "Panel",
    "centers",
    "cluster_choice",
    "cluster_colors",
    "comparison",
    "jdf_landscape",
    "jdf_traces",
    "loadings",
    "membership_colors",
    "parallel_coordinates",
    "partition",
    "profiles",
    "restart_histogram",
    "scatter_matrix",
    "silhouette",
    "tucker",
]
