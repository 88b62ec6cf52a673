"""The player, the playground and the explorers."""

from .explorer import explore, tucker_explorer
from .player import play
from .playground import playground
from .source import show_source
from .uploader import upload

__all__ = ["explore", "play", "playground", "show_source", "tucker_explorer", "upload"]
