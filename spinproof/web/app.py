"""The page's server. It answers only its own page, on the loopback address."""

import json
import re
import shutil
import socket
import tempfile
import threading
import tomllib
import webbrowser
from collections import OrderedDict
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.requests import Request
from starlette.responses import FileResponse, JSONResponse, PlainTextResponse, Response, StreamingResponse
from starlette.routing import Route

from geometry.readers.formats import FORMATS
from spinproof import api
from spinproof.case import document
from spinproof.errors import InputError
from spinproof.inputs import table_files
from spinproof.web.form import forms
from spinproof.web.lanes import Lane

LOOPBACK, USUAL_PORT = "127.0.0.1", 8642
_HERE = Path(__file__).parent
_ASSETS = {path.name: path for path in (*(_HERE / "static").iterdir(), _HERE.parent / "report/templates/style.css")}
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css"}
#: Pages that are open at once, and the files that each may hold.
_MOST_DESKS, _MOST_FILES = 3, 40
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; "
        "base-uri 'none'; form-action 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Desk:
    """What one open page has: its files, a lane for its drawing, and one for its solves."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="spinproof-"))
        self.lanes = {name: Lane(self.folder) for name in ("preview", "solve")}

    def close(self) -> None:
        for lane in self.lanes.values():
            lane.close()
        shutil.rmtree(self.folder, ignore_errors=True)


class Page:
    def __init__(self, port: int) -> None:
        self.hosts = {f"{name}:{port}" for name in (LOOPBACK, "localhost")}
        self.desks: OrderedDict[str, Desk] = OrderedDict()

    def application(self) -> Starlette:
        @asynccontextmanager
        async def lifespan(_: Starlette) -> AsyncIterator[None]:
            yield
            self.close()

        routes = [
            Route("/start", self.start),
            Route("/files/{name}", self.upload, methods=["PUT"]),
            Route("/lanes/{lane}", self.run, methods=["POST"]),
            Route("/{name:path}", self.asset),
        ]
        return Starlette(
            routes=routes, middleware=[Middleware(BaseHTTPMiddleware, dispatch=self.guard)], lifespan=lifespan
        )

    def close(self) -> None:
        while self.desks:
            self.desks.popitem()[1].close()

    async def guard(self, request: Request, onward: Callable[[Request], Awaitable[Response]]) -> Response:
        """Another site may link to the page, and do nothing more. Another name for this machine may be a site's own."""
        headers, host = request.headers, request.headers.get("host")
        linked = request.method == "GET" and request.url.path == "/" and headers.get("sec-fetch-dest") == "document"
        foreign = headers.get("sec-fetch-site", "none") not in ("none", "same-origin") and not linked
        if host not in self.hosts or foreign or headers.get("origin", f"http://{host}") != f"http://{host}":
            return PlainTextResponse("This server answers only its own page.", 403)
        response = await onward(request)
        response.headers.update(_HEADERS)
        return response

    def desk(self, request: Request) -> Desk:
        """A form on another site cannot send the header that names one."""
        if not re.fullmatch(r"[\w-]{16,64}", name := request.headers.get("x-desk", "")):
            raise HTTPException(403, "This server answers only its own page.")
        if name not in self.desks:
            if len(self.desks) == _MOST_DESKS:
                self.desks.popitem(last=False)[1].close()
            self.desks[name] = Desk()
        self.desks.move_to_end(name)
        return self.desks[name]

    async def asset(self, request: Request) -> Response:
        if not (path := _ASSETS.get(request.path_params["name"] or "index.html")):
            raise HTTPException(404)
        return FileResponse(path, media_type=_TYPES[path.suffix])

    async def start(self, request: Request) -> Response:
        self.desk(request)
        examples = []
        for name, about in api.examples().items():
            data = tomllib.loads((api.EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))
            if (verb := document.Document(data, "").verb) != "torsion":
                examples.append(
                    {"name": name, "verb": verb, "title": data.get("title", name), "about": about.rpartition(" (")[0]}
                )
        return JSONResponse({"forms": forms(), "examples": examples, "suffixes": list(FORMATS)})

    async def upload(self, request: Request) -> Response:
        folder, name = self.desk(request).folder, request.path_params["name"]
        if re.search(r'[\x00-\x1f/\\:*?"<>|]|^\.|^.{150}', name):
            raise HTTPException(400, "The file's name is too long, or holds a sign that cannot be used; rename it.")
        if len(list(folder.iterdir())) >= _MOST_FILES:
            raise HTTPException(413, f"A page holds at most {_MOST_FILES} files; load it again.")
        (folder / name).write_bytes(await _body(request, table_files.MAX_MEGABYTES))
        return JSONResponse({"name": name})

    async def run(self, request: Request) -> Response:
        lane = self.desk(request).lanes.get(request.path_params["lane"])
        try:
            asked = json.loads(await _body(request, 2 * document.MAX_MEGABYTES))
            serial, job = int(asked["serial"]), asked["job"] and dict(asked["job"])
        except (ValueError, KeyError, TypeError, RecursionError, OverflowError):
            lane = None
        if not lane or (job is not None and not (job and isinstance(job.get("case", {}), dict))):
            raise HTTPException(400)
        return StreamingResponse(await run_in_threadpool(lane.run, serial, job), media_type="application/x-ndjson")


async def _body(request: Request, megabytes: int) -> bytearray:
    data = bytearray()
    async for piece in request.stream():
        data += piece
        if len(data) > megabytes * 2**20:
            raise HTTPException(413, f"That is over the limit of {megabytes} MB.")
    return data


def serve(port: int | None, *, browse: bool) -> None:
    """Until Ctrl-C. With no port, it takes the usual one, or any that is free."""
    try:
        listener = socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is not None:
            raise InputError("", [("--port", f"{port} cannot be used ({error.strerror}); choose another")]) from error
        listener = socket.create_server((LOOPBACK, 0))
    page, address = Page(port := listener.getsockname()[1]), f"http://{LOOPBACK}:{port}/"
    print(f"Spinproof is at {address}\nPress Ctrl-C to stop it.", flush=True)
    if browse:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    settings = uvicorn.Config(
        page.application(), log_level="critical", timeout_graceful_shutdown=1, proxy_headers=False
    )
    try:
        with suppress(KeyboardInterrupt):
            uvicorn.Server(settings).run([listener])
    finally:
        page.close()
