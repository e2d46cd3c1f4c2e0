"""The page's form, from the JSON Schema of the models that read case files."""

from typing import Any

from geometry.materials import LIBRARY
from spinproof.case.fields import twin
from spinproof.case.schema import CheckCase
from spinproof.commands.size.schema import SizeCase
from validation.results import catalogue

Node = dict[str, Any]


def forms() -> Node:
    """One for each verb, and the names that their fields may hold."""
    schemas = {"check": CheckCase.model_json_schema(), "size": SizeCase.model_json_schema()}
    found: Node = {verb: _node(schema, schema["$defs"]) for verb, schema in schemas.items()}
    quantities = {name: catalogue.describe(name)[0] for name in catalogue.names(["shaft", "ring1"], [], 1)}
    return found | {"materials": {name: each.name for name, each in LIBRARY.items()}, "quantities": quantities}


def _node(schema: Node, known: Node) -> Node:
    """Its `type` is a table, tables, a map, a material, a choice, a flag, a list, rows or text."""
    if "$ref" in schema:
        return _node(known[schema["$ref"].rpartition("/")[2]], known)
    if options := [_node(each, known) for each in schema.get("anyOf", ()) if each.get("type") != "null"]:
        if len(options) > 1 and options[-1]["type"] == "table":
            return options[-1] | {"type": "material"}
        return (
            options[-1] | {"single": len(options) > 1}
            if options[-1]["type"] == "list"
            else options[0] | {"numeric": any(each.get("numeric") for each in options)}
        )
    if "properties" in schema:
        either = [each["oneOf"][0]["required"][0] for each in schema.get("allOf", ())]
        keys = {key: _node(each, known) for key, each in schema["properties"].items() if key != "format"}
        return {"type": "table", "keys": keys, "required": [*schema.get("required", ()), *map(twin, either)]}
    if "enum" in schema:
        return {"type": "choice", "choices": schema["enum"]}
    kind = schema.get("type")
    if kind == "array":
        item = _node(schema.get("items") or schema["prefixItems"][0], known)
        return {"type": {"table": "tables", "list": "rows"}.get(item["type"], "list"), "item": item}
    if kind == "object":
        inner = schema.get("additionalProperties")
        return {
            "type": "map",
            "item": _node(inner, known) if isinstance(inner, dict) else {"type": "text", "numeric": True},
        }
    if kind == "boolean":
        return {"type": "flag", "usual": schema.get("default", False)}
    return {"type": "text", "numeric": kind != "string", "unit": schema.get("examples", [""])[0].partition(" ")[2]}
