"""The player, the playground and the explorers."""

from .explorer import explore
from .player import play
from .playground import playground
from .source import show_source
from .tucker_explorer import tucker_explorer
from .uploader import upload

__all__ = ["explore", "play", "playground", "show_source", "tucker_explorer", "upload"]
