"""Data to cluster: simulated, real, or your own table (`fe.read_table`)."""

from .dataset import Dataset
from .real import digits, iris, wine, zoo
from .simulated import contaminated, four_groups, hidden_in_noise, size_and_shape

__all__ = [
    "Dataset",
    "contaminated",
    "digits",
    "four_groups",
    "hidden_in_noise",
    "iris",
    "size_and_shape",
    "wine",
    "zoo",
]
