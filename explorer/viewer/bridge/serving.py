"""The views' scripts and styles, sent to each browser once.

Streamlit sends a component's code along with every change of its data. So a component's own code
is two lines, which import the view from an address that the browser may keep for ever.
"""

import gzip
import json
import re
from hashlib import sha256

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

_NAME = re.compile(r"/viewer/([\w.-]+\.(js|css))$")  # under any base path
_TYPES = {"js": "text/javascript", "css": "text/css"}
_HEADERS = {"cache-control": "public, immutable, max-age=31536000", "vary": "accept-encoding"}


class Scripts:
    """Modules and style sheets for the browser, each under a name that changes with its text."""

    def __init__(self) -> None:
        self._held: dict[str, tuple[bytes, bytes]] = {}  # plain, and compressed
        self._served = False

    def loader(self, name: str, module: str) -> str:
        """Returns a module with the same default export as `module`, which is short if it can be.

        Where no server uses `middleware`, as under Streamlit's `AppTest`, it is `module`.

        >>> Scripts().loader("example", "export default 1;")
        'export default 1;'
        """
        if not self._served:
            return module
        address = f"new URL({self._hold(name, module, 'js')}, document.baseURI)"
        return f"const view = await import({address});\nexport default view.default;\n"

    def style(self, name: str, sheet: str) -> str:
        """Returns a style sheet with the same effect as `sheet`, which is short if it can be."""
        return f"@import url({self._hold(name, sheet, 'css')});" if self._served else sheet

    def _hold(self, name: str, source: str, extension: str) -> str:
        """Returns its relative address, in quotes."""
        text = source.encode()
        file = f"{name}.{sha256(text).hexdigest()[:12]}.{extension}"
        if file not in self._held:
            self._held[file] = text, gzip.compress(text, 6)
        return json.dumps(f"viewer/{file}")

    def middleware(self, app: ASGIApp) -> ASGIApp:
        """Returns an ASGI app that answers for the modules, and leaves all else to `app`.

        >>> from starlette.applications import Starlette
        >>> scripts = Scripts()
        >>> app = scripts.middleware(Starlette())
        >>> "viewer/example." in scripts.loader("example", "export default 1;")
        True
        """
        self._served = True

        async def serve(scope: Scope, receive: Receive, send: Send) -> None:
            await (self._reply(scope) or app)(scope, receive, send)

        return serve

    def _reply(self, scope: Scope) -> Response | None:
        asked = scope["type"] == "http" and _NAME.search(scope["path"])
        if not asked or asked[1] not in self._held:
            return None
        (plain, compressed), kind = self._held[asked[1]], _TYPES[asked[2]]
        if "gzip" not in Headers(scope=scope).get("accept-encoding", ""):
            return Response(plain, 200, _HEADERS, kind)
        return Response(compressed, 200, _HEADERS | {"content-encoding": "gzip"}, kind)


SCRIPTS = Scripts()
