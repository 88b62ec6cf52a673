"""The browser's half, joined from the files in `static`: there is no build step."""

import base64
import re
from pathlib import Path

_FOLDER = Path(__file__).parent / "static"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)


def joined(*names: str) -> str:
    """These files as one text, each after those that it imports: a widget has only one module."""
    texts: dict[str, str] = {}

    def add(name: str) -> None:
        text = (_FOLDER / name).read_text("utf-8")
        for imported in _IMPORT.findall(text):
            add(imported)
        texts.setdefault(name, _IMPORT.sub("", text))

    for name in names:
        add(name)
    return "\n".join(texts.values())


PLAYER_SCRIPT = joined("player.js")
PLAYER_STYLE = joined("theme.css", "player.css")


def data_url(picture: bytes, kind: str = "webp") -> str:
    return f"data:image/{kind};base64,{base64.b64encode(picture).decode()}"
