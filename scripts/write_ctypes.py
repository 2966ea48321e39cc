"""Writes the Python package's ctypes declarations from the public headers."""

from pathlib import Path

from headers import Api, Signature, Type, read_api

TARGET = Path(__file__).resolve().parent.parent / "lib" / "python" / "swe" / "_abi.py"
FLAGS = {"swe_trait"}
WIDTH = 100

PREAMBLE = '''\
"""The C interface. `./run bindings` writes this file from include/swe/: do not edit it."""

# ruff: noqa: N801
# fmt: off
import ctypes as ct
from ctypes import CFUNCTYPE, POINTER
from enum import IntEnum, IntFlag
from typing import Any


class Status(ct.c_int32):
    """Marks a function whose result is a status."""
'''


def ctype(api: Api, declared: Type | Signature) -> str:
    """The expression for a type."""
    if isinstance(declared, Signature):
        parts = (declared.result, *declared.parameters.values())
        return f"CFUNCTYPE({', '.join(ctype(api, part) for part in parts)})"
    name, pointers = declared.name, declared.pointers
    if name in api.aliases:
        text = ctype(api, api.aliases[name])
    elif name in api.handles or name in api.structs or name in api.callbacks:
        text = name
    elif name == "void" and not pointers:
        text = "None"
    elif name in ("void", "char") and pointers:
        text, pointers = f"ct.c_{name}_p", pointers - 1
    else:
        text = "ct.c_" + (name if name == "size_t" else name.removesuffix("_t"))
    return "POINTER(" * pointers + text + ")" * pointers


def wrapped(start: str, items: list[str], end: str, indent: str) -> str:
    """The items between commas, on as few lines as will hold them."""
    lines = [start]
    for item in [f"{item}, " for item in items[:-1]] + ["".join(items[-1:]) + end]:
        if len(lines[-1]) + len(item) > WIDTH:
            lines.append(indent)
        lines[-1] += item
    return "\n".join(line.rstrip() for line in lines)


def shared_words(names: list[str]) -> str:
    """The words with which all the names start, such as "SWE_VECTOR_"."""
    prefix = names[0]
    while prefix and not (prefix.endswith("_") and all(n.startswith(prefix) for n in names)):
        prefix = prefix[:-1]
    return prefix


def enum(name: str, members: dict[str, int]) -> str:
    title = name.removeprefix("swe_").title().replace("_", "")
    title += "" if name.startswith("swe_") else "Constant"
    prefix = shared_words(list(members))
    lines = [f"class {title}({'IntFlag' if name in FLAGS else 'IntEnum'}):"]
    lines.append(f'    """The constants of C\'s enum `{name}`."""\n')
    lines += [f"    {member.removeprefix(prefix)} = {value}" for member, value in members.items()]
    return "\n".join(lines)


def fields(api: Api, name: str) -> str:
    lines = [f"{name}._fields_ = ["]
    for member, declared in api.structs[name].items():
        lines.append(wrapped(f'    ("{member}", ', ctype(api, declared).split(", "), "),", " " * 8))
    return "\n".join([*lines, "]"])


def function(api: Api, name: str, signature: Signature) -> str:
    is_status = signature.result == Type("swe_status")
    result = "Status" if is_status else ctype(api, signature.result)
    items = [f'"{key}": {ctype(api, value)}' for key, value in signature.parameters.items()]
    return wrapped(f'    "{name}": ({result}, {{', items, "}),", " " * 8)


def render(api: Api) -> str:
    classes = [enum(name, members) for name, members in api.enums.items()]
    classes += [f"class {name}(ct.Structure): ..." for name in [*api.handles, *api.structs]]
    layouts = [fields(api, name) for name in api.structs]
    callbacks = [f"{name} = {ctype(api, signature)}" for name, signature in api.callbacks.items()]
    functions = [
        "# Each function's result, and its parameters.",
        "FUNCTIONS: dict[str, tuple[Any, dict[str, Any]]] = {",
        *(function(api, name, signature) for name, signature in api.functions.items()),
        "}\n",
    ]
    rest = "\n\n".join(["\n".join(callbacks), *layouts, "\n".join(functions)])
    return "\n\n\n".join([PREAMBLE.rstrip(), *classes, rest])


if __name__ == "__main__":
    TARGET.write_text(render(read_api()), encoding="utf-8")
