"""Scripts and style sheets, compressed once and kept. Streamlit sends its own uncompressed, expecting a proxy."""

import asyncio
import gzip
import re
from pathlib import Path

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

_TYPES = {".js": "text/javascript", ".css": "text/css"}
_HEADERS = {
    "Content-Encoding": "gzip",  # browsers take Brotli only over HTTPS, and a class is served without
    "Cache-Control": "public, immutable, max-age=31536000",
    "Vary": "Accept-Encoding",
}
_TAKES_GZIP = re.compile(r"\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))")


class CompressedFiles:
    """Answers for `files`, by the last three parts of their address. Each name must change with its content."""

    def __init__(self, app: ASGIApp, files: dict[str, Path]) -> None:
        self._app, self._files = app, files
        self._compressed: dict[Path, asyncio.Future[bytes]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        file = self._wanted(scope)
        if file is None:
            await self._app(scope, receive, send)
            return
        if file not in self._compressed:  # a class that arrives together waits for the same work
            self._compressed[file] = asyncio.get_running_loop().run_in_executor(None, _compress, file)
        body = await asyncio.shield(self._compressed[file])
        await Response(body, headers=_HEADERS, media_type=_TYPES[file.suffix])(scope, receive, send)

    def _wanted(self, scope: Scope) -> Path | None:
        if scope["type"] != "http" or scope["method"] != "GET":
            return None
        if not _TAKES_GZIP.search(Headers(scope=scope).get("accept-encoding", "")):
            return None
        return self._files.get("/".join(scope["path"].split("/")[-3:]))  # whatever the base path is


def _compress(file: Path) -> bytes:
    return gzip.compress(file.read_bytes(), 6, mtime=0)
