"""Writes the Julia package's declarations from the public headers. `--check` only compares them."""

import sys
from pathlib import Path

from headers import Api, Signature, Type, read_api
from write_ctypes import wrapped

TARGET = Path(__file__).resolve().parent.parent / "lib" / "julia" / "src" / "declarations.jl"
PREAMBLE = "# The C interface. `./run bindings` writes this file from include/swe/: do not edit it."
PLAIN_TYPES = {
    "void": "Cvoid",
    "char": "Cchar",
    "int": "Cint",
    "double": "Cdouble",
    "size_t": "Csize_t",
    "uint8_t": "UInt8",
    "int32_t": "Int32",
    "uint32_t": "UInt32",
    "int64_t": "Int64",
    "uint64_t": "UInt64",
}
# Julia's keywords that C would allow as names.
KEYWORDS = {"begin", "end", "function", "global", "let", "local", "module", "quote"}


def julia_name(name: str) -> str:
    return name + "_" if name in KEYWORDS else name


def julia_type(api: Api, declared: Type | Signature) -> str:
    if isinstance(declared, Signature) or declared.name in api.callbacks:
        return "Ptr{Cvoid}"
    name, pointers = declared.name, declared.pointers
    if name == "char" and pointers and declared.is_const:
        name, pointers = "Cstring", pointers - 1
    elif name not in (*api.aliases, *api.handles, *api.structs):
        name = PLAIN_TYPES[name]
    return "Ptr{" * pointers + name + "}" * pointers


def struct(api: Api, name: str) -> str:
    members = api.structs[name].items()
    lines = [f"    {julia_name(key)}::{julia_type(api, value)}" for key, value in members]
    return "\n".join([f"struct {name}", *lines, "end"])


def function(api: Api, name: str, signature: Signature) -> str:
    parameters = signature.parameters.items()
    items = [f"{julia_name(key)}::{julia_type(api, value)}" for key, value in parameters]
    return wrapped(f"@declare {name}(", items, f")::{julia_type(api, signature.result)}", " " * 4)


def structs_in_order(api: Api) -> list[str]:
    """Julia needs a struct before any other that points to it."""
    order: list[str] = []

    def add(name: str) -> None:
        for member in api.structs[name].values():
            if isinstance(member, Type) and member.name in api.structs and member.name != name:
                add(member.name)
        if name not in order:
            order.append(name)

    for name in api.structs:
        add(name)
    return order


def render(api: Api) -> str:
    groups = [
        [PREAMBLE],
        [f"const {name} = {julia_type(api, meaning)}" for name, meaning in api.aliases.items()],
        *([f"const {key} = {value}" for key, value in enum.items()] for enum in api.enums.values()),
        [f"abstract type {name} end" for name in api.handles],
        *([struct(api, name)] for name in structs_in_order(api)),
        [function(api, name, signature) for name, signature in api.functions.items()],
    ]
    return "\n\n".join("\n".join(group) for group in groups) + "\n"


if __name__ == "__main__":
    text = render(read_api())
    if "--check" not in sys.argv:
        TARGET.write_text(text, encoding="utf-8")
    elif TARGET.read_text(encoding="utf-8") != text:
        sys.exit(f"{TARGET.name} is not as the headers have it: do ./run bindings")
