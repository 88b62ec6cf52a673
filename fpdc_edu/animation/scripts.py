"""The browser's half, joined from the files in `static`: there is no build step."""

import base64
from pathlib import Path


def joined(*names: str) -> str:
    folder = Path(__file__).parent / "static"
    return "\n".join((folder / name).read_text("utf-8") for name in names)


PLAYER_SCRIPT = joined(
    "link.js", "supply.js", "screen.js", "inspector.js", "pointer.js", "player.js"
)
PLAYER_STYLE = joined("theme.css", "player.css")


def data_url(picture: bytes, kind: str = "webp") -> str:
    return f"data:image/{kind};base64,{base64.b64encode(picture).decode()}"
