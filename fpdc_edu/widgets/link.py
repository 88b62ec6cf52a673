"""The kernel's end of `link.js`: a widget that answers the browser's requests."""

from __future__ import annotations

import threading
from typing import Any, TypeAlias

import anywidget

Request: TypeAlias = dict[str, Any]
Reply: TypeAlias = dict[str, Any]
"""Its "pictures", if it has any, travel as binary buffers."""

drawing = threading.RLock()
"""With kernel subshells, requests come on another thread while a cell runs."""


class Linked(anywidget.AnyWidget):
    """A request of the kind "x" is answered by the method `_on_x`."""

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.on_msg(self._answer)

    def _answer(self, _: object, request: Request, __: object) -> None:
        """Every request gets one reply, even one that fails or is interrupted."""
        reply: Reply = {"failed": True}
        try:
            with drawing:
                reply = self._reply_to(request) or {}
        except KeyboardInterrupt:
            reply = {"lost": True}
        finally:
            pictures = reply.pop("pictures", [])
            self.send(reply | {"id": request["id"]}, pictures)

    def _reply_to(self, request: Request) -> Reply | None:
        if request["kind"] == "ping":
            return None
        reply: Reply | None = getattr(self, f"_on_{request['kind']}")(request)
        return reply
