"""The routes. Those under /api are stable, and those under /page are the page's own."""

import asyncio
import importlib.metadata
import json
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any, Literal

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.responses import HTMLResponse, JSONResponse, StreamingResponse
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException

from hxsizer.errors import CaseError
from hxsizer.files import LARGEST_CASE, LARGEST_READINGS
from hxsizer.views.failures import failure_document
from hxsizer.web import form
from hxsizer.web.document import Document
from hxsizer.web.guards import Guard, refusal
from hxsizer.web.interface import described
from hxsizer.web.workers import Pool, WorkerLostError

# JSON may spell a character in six bytes, and base 64 spells three bytes in four.
_LIMITS = {
    "/api/": LARGEST_CASE,
    "/page/study/fouling": LARGEST_READINGS * 4 // 3 + 6 * LARGEST_CASE,
    "": 6 * LARGEST_CASE,
}
_HEARTBEAT = 0.2  # seconds between looks at whether an answer is still wanted
_ANSWERS, _STUDIES = "hxsizer.web.answers", "hxsizer.web.studies"

Mode = Literal["rate", "size", "design"]
api, page = APIRouter(prefix="/api"), APIRouter(include_in_schema=False)


class Text(BaseModel):
    text: str = Field(max_length=LARGEST_CASE)


class Edits(Text):
    edits: list[form.Typed] = Field(max_length=200)


class Saving(Text):
    version: str | None  # that the text was made from; None overwrites any


class Question(Text):
    mode: Mode
    name: str = "case.yaml"
    options: dict[str, str] = {}


class Dropped(BaseModel):
    name: str
    content: str


def _json(document: Any, status: int = 200) -> Response:
    return Response(json.dumps(document), status, media_type="application/json")


async def _run(request: Request, pool: Pool, name: str, arguments: dict[str, Any]) -> Any:
    job = asyncio.create_task(pool.run(name, arguments))
    try:
        while not (await asyncio.wait([job], timeout=_HEARTBEAT))[0]:
            if request.app.state.is_stopping():
                raise HTTPException(503, "The server is stopping. Start it again with `hxsizer serve`.")
        return job.result()
    finally:
        job.cancel()


async def _result(job: str, request: Request) -> Response:
    arguments = {"job": job, "content": await request.body()}
    document = await _run(request, request.app.state.quick, f"{_ANSWERS}.result_document", arguments)
    code = document.get("error", {}).get("code")
    return _json(document, {None: 200, "internal_error": 500}.get(code, 422))


@api.post("/rate", operation_id="rate")
async def rate(request: Request) -> Response:
    """What `hxsizer rate --json` prints."""
    return await _result("rate", request)


@api.post("/size", operation_id="size")
async def size(request: Request) -> Response:
    """What `hxsizer size --json` prints."""
    return await _result("size", request)


@page.get("/openapi.json")
def interface(request: Request) -> Response:
    return _json(described(request.app.openapi()))


@page.get("/")
async def home(request: Request) -> HTMLResponse:
    return HTMLResponse(form.page(request.app.state.document))


@page.get("/page/file")
def read_file(request: Request) -> Response:
    return _json(_document(request).read())


@page.post("/page/file")
async def save_file(request: Request, saving: Saving) -> Response:
    return _json({"version": _document(request).save(saving.text, saving.version)})


def _document(request: Request) -> Document:
    document: Document | None = request.app.state.document
    if document is None:
        raise HTTPException(404, "The server was started with no file.")
    return document


@page.post("/page/edit")
async def edit(edits: Edits) -> Response:
    return _json(form.after_edits(edits.text, edits.edits))


@page.get("/page/fluids")
async def fluids(request: Request) -> Response:
    return _json(await _run(request, request.app.state.slow, f"{_STUDIES}.fluid_names", {}))


@page.post("/page/table")
async def table(request: Request, file: Dropped) -> Response:
    return _json(await _run(request, request.app.state.slow, f"{_STUDIES}.table_text", file.model_dump()))


async def _events(request: Request, pool: Pool, name: str, question: Question) -> AsyncIterator[str]:
    """A line of JSON for each count of progress, and then one for the answer."""
    counts: list[tuple[int, int]] = []
    job = asyncio.create_task(pool.run(name, question.model_dump(), lambda *latest: counts.append(latest)))
    try:
        while not (await asyncio.wait([job], timeout=_HEARTBEAT))[0]:
            if request.app.state.is_stopping() or await request.is_disconnected():
                return
            yield json.dumps({"progress": counts[-1] if counts else None}) + "\n"
        yield json.dumps({"answer": job.result()}) + "\n"
    except WorkerLostError as error:
        yield json.dumps(failure_document(error)) + "\n"
    finally:
        job.cancel()


@page.post("/page/answer")
async def answer(request: Request, question: Question) -> StreamingResponse:
    events = _events(request, request.app.state.quick, f"{_ANSWERS}.answer", question)
    return StreamingResponse(events, media_type="application/x-ndjson")


@page.post("/page/study/{name}")
async def study(
    request: Request, name: Literal["design", "what_if", "fouling", "report", "sheet"], question: Question
) -> StreamingResponse:
    events = _events(request, request.app.state.slow, f"{_STUDIES}.{name}", question)
    return StreamingResponse(events, media_type="application/x-ndjson")


@asynccontextmanager
async def _with_workers(app: FastAPI) -> AsyncIterator[None]:
    """A long study has workers of its own, so that it holds up no rating."""
    quick = app.state.quick = Pool(2, f"{_ANSWERS}.warm_up", in_background=False)
    slow = app.state.slow = Pool(2, f"{_STUDIES}.warm_up", in_background=True)

    async def fill() -> None:
        await quick.fill()
        await slow.fill()

    filling = asyncio.create_task(fill())
    try:
        yield
    finally:
        filling.cancel()
        quick.close()
        slow.close()


async def _failed(_: Request, error: Exception) -> JSONResponse:
    if isinstance(error, HTTPException):
        return refusal(error.status_code, error.detail)
    return JSONResponse(failure_document(error), 422 if isinstance(error, CaseError) else 500)


def application(document: Document | None, token: str, port: int, is_stopping: Callable[[], bool]) -> Guard:
    """A job ends when the server `is_stopping`, which would otherwise wait for it."""
    app = FastAPI(
        title="hxsizer",
        version=importlib.metadata.version("hxsizer"),
        openapi_url=None,
        lifespan=_with_workers,
        exception_handlers=dict.fromkeys((HTTPException, CaseError, WorkerLostError), _failed),
    )
    app.state.document, app.state.is_stopping = document, is_stopping
    app.include_router(api)
    app.include_router(page)
    app.mount("/static/views", StaticFiles(packages=[("hxsizer.views", "styles")]))
    app.mount("/static", StaticFiles(packages=[("hxsizer.web", "static")]))
    return Guard(app, token, port, _LIMITS)
