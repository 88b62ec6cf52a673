"""Restarts, baselines and scores: what it takes to judge a clustering method."""

from ..method.variants.adaptive import adaptive_steps
from .baselines import Run, tandem_steps
from .choosing import ClusterChoice, choose_clusters
from .comparison import Comparison, compare
from .kmeans import kmeans_steps
from .rivals import factorial_kmeans_steps, reduced_kmeans_steps
from .scores import ari, count_rises, error_rate, misclassified
from .starts import Restarts, restarts

__all__ = [
    "ClusterChoice",
    "Comparison",
    "Restarts",
    "Run",
    "adaptive_steps",
    "ari",
    "choose_clusters",
    "compare",
    "count_rises",
    "error_rate",
    "factorial_kmeans_steps",
    "kmeans_steps",
    "misclassified",
    "reduced_kmeans_steps",
    "restarts",
    "tandem_steps",
]
