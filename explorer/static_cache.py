"""Streamlit's own scripts and fonts, served from memory.

A browser's first visit asks for over a hundred of them. Read from disk through a pool of threads,
they cost the server several times what the page itself does.
"""

from starlette.types import ASGIApp, Message, Receive, Scope, Send

_MOST_BYTES = 32 * 2**20


class KeptInMemory:
    """ASGI middleware. It keeps only the replies that Streamlit calls public and immutable."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._replies: dict[tuple[str, bool], list[Message]] = {}
        self._bytes = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _asks_for_a_whole_asset(scope):
            await self._app(scope, receive, send)
            return
        key = scope["path"], b"gzip" in dict(scope["headers"]).get(b"accept-encoding", b"")
        reply = self._replies.get(key)
        if reply is None:
            reply = await self._ask(scope, receive)
            size = sum(len(message.get("body", b"")) for message in reply)
            if _is_for_everyone(reply) and self._bytes + size <= _MOST_BYTES:
                self._bytes += 0 if key in self._replies else size
                self._replies[key] = reply
        for message in reply:
            await send(message)

    async def _ask(self, scope: Scope, receive: Receive) -> list[Message]:
        reply: list[Message] = []

        async def note(message: Message) -> None:
            reply.append(message)

        await self._app(scope, receive, note)
        return reply


def _asks_for_a_whole_asset(scope: Scope) -> bool:
    if scope["type"] != "http" or scope["method"] != "GET":
        return False
    return "/static/" in scope["path"] and b"range" not in dict(scope["headers"])


def _is_for_everyone(reply: list[Message]) -> bool:
    if not reply or reply[0]["status"] != 200 or reply[-1].get("more_body"):
        return False
    headers = dict(reply[0]["headers"])
    return b"immutable" in headers.get(b"cache-control", b"") and b"set-cookie" not in headers
