"""A result as the page shows it: parts of the report, and its field as arrays for the viewer."""

import base64
import datetime
import math
from functools import cache
from typing import Any

import jinja2
import numpy as np
from matplotlib import colormaps

from fea.field import Field
from spinproof.case.document import Document
from spinproof.display import Display
from spinproof.report import sheets
from spinproof.report.canvas import COLOUR_MAP, drawing_board
from spinproof.report.charts import chart_picture
from spinproof.report.drawing import drawing_blocks
from spinproof.report.page import sheets_of
from spinproof.report.verdict import verdict_of
from spinproof.result import Result
from validation.results.exhibits import Drawing
from validation.results.quantities import Standing

_STRESSES = {"von_mises": "Von Mises", "principal": "Largest principal", "hoop": "Hoop", "radial": "Radial"}
#: With a singular point, the colour scale ends at this percentile of the nodes, of which many lie near it.
_CAP = 90


def answer(result: Result) -> dict[str, Any]:
    display = Display(result.units)
    shown = [name for name, each in result.quantities.items() if name in result.highlights or each.standing]
    own = [table for table in sheets.chapter_tables(result) if table.name == "your_hand"]
    ladders = [each for each in result.ladders if each.standing is not Standing.HOLDS] or result.ladders[:1]
    tables = {
        "first": [sheets.checks_table(result), *own, sheets.quantities_table(result, display, shown or None)],
        "ladder": [sheets.ladders_table(result, ladders, display)],
        "spots": [sheets.hot_spots_table(result.hot_spots, brief=True)],
        "rest": [
            *sheets.grouped_tables(result, display),
            *(each for each in sheets.chapter_tables(result) if result.verb == "size"),
        ],
    }
    remarks = [note.text for note in result.notes if note.topic in ("remark", "omission")]
    html = _fill(
        "answer.html",
        verdict=verdict_of(result),
        remarks=remarks,
        **{name: sheets_of(own, display) for name, own in tables.items()},
    )
    drawing = next((chapter.drawing for chapter in result.chapters if chapter.drawing and result.design), None)
    return {
        "html": html,
        "drawing": _pictured(drawing, display) if drawing else None,
        "field": _viewed(result, result.field, display) if result.field else None,
        "quantities": {name: each.label for name, each in result.quantities.items() if each.value is not None},
    }


def drawn(drawing: Drawing, document: Document) -> str:
    """With what was read from any file."""
    said = [note.text for note in document.notes if note.topic == "verdict"]
    return _pictured(drawing, document.display, said)


def curve(study: Result) -> str:
    display = Display(study.units)
    with drawing_board():
        charts = [chart_picture(chart, display) for chapter in study.chapters for chart in chapter.charts]
    points = sheets_of(sheets.chapter_tables(study, headline=True), display)
    return _fill("blocks.html", blocks=[*charts, *points], said=[], verdict=verdict_of(study))


def _pictured(drawing: Drawing, display: Display, said: list[str] | None = None) -> str:
    with drawing_board():
        pictures = [each for each in drawing_blocks(drawing, display, 2.2) if not isinstance(each, sheets.Sheet)]
    return _fill("blocks.html", blocks=pictures, said=said or [], verdict=None)


def _viewed(result: Result, field: Field, display: Display) -> dict[str, Any]:
    """In the reader's units. A turned solid has a quarter cut away, since its peaks are often inside."""
    length, stress, solid = display.unit("length"), display.unit("stress"), field.on_cuts is not None
    triangles = field.triangles[~field.on_cuts] if field.on_cuts is not None and not field.turned else field.triangles
    used, triangles = np.unique(triangles, return_inverse=True)
    maps = np.tile(np.eye(3), (len(field.images), 1, 1))
    maps[:, : field.images.shape[1], : field.images.shape[1]] = field.images
    points = np.pad(field.points, ((0, 0), (0, 3 - field.points.shape[1])))[used]
    if field.turned:
        middles = maps @ points.mean(axis=0)
        maps = maps[(middles[:, 0] < 0) | (middles[:, 1] > 0)]
    values = {name: field.stress[name][used] / stress.factor for name in _STRESSES}
    cap = _CAP if field.singular_points else 100
    return {
        "points": _packed((points - (0, 0, field.mid_plane)) / length.factor, "<f4"),
        "triangles": _packed(triangles, "<u4"),
        "maps": maps.reshape(-1, 9).tolist(),
        "level": field.mid_plane / length.factor,
        "stresses": {
            name: {
                "label": _STRESSES[name],
                "values": _packed(own, "<f4"),
                "range": np.percentile(own, [100 - cap, cap]).tolist(),
            }
            for name, own in values.items()
        },
        "shown": "von_mises" if field.revolved or field.turned else "principal",
        "axes": "xyz" if solid else "rz" if field.revolved else "xy",
        "caption": field.caption,
        "capped": bool(field.singular_points),
        "units": [length.symbol, stress.symbol],
        "spots": [
            ((np.array([*spot.peak.place, 0][:3]) - (0, 0, field.mid_plane)) / length.factor).tolist()
            for spot in result.hot_spots
            if spot.peak.place
        ],
        "colours": colormaps[COLOUR_MAP](np.linspace(0, 1, 16), bytes=True)[:, :3].tolist(),
    }


def _packed(array: Any, kind: str) -> str:
    return base64.b64encode(np.ascontiguousarray(array, dtype=kind).tobytes()).decode()


def as_json(item: Any) -> Any:
    """TOML's dates and infinities as text, which JSON lacks."""
    if isinstance(item, dict):
        return {key: as_json(value) for key, value in item.items()}
    if isinstance(item, list):
        return [as_json(value) for value in item]
    odd = isinstance(item, datetime.date | datetime.time) or (isinstance(item, float) and not math.isfinite(item))
    return str(item) if odd else item


def _fill(template: str, **context: Any) -> str:
    return _templates().get_template(template).render(**context)


@cache
def _templates() -> jinja2.Environment:
    loader = jinja2.ChoiceLoader([jinja2.PackageLoader(f"spinproof.{name}") for name in ("web", "report")])
    return jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
