"""Reads the declarations in the public headers, for the writers of bindings.

It knows only the plain C that the ABI allows, and refuses what it does not know.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

INCLUDE = Path(__file__).resolve().parent.parent / "include" / "swe"


@dataclass(frozen=True)
class Type:
    """A named type behind some pointers: `const char *const *` is ("char", 2, True)."""

    name: str
    pointers: int = 0
    is_const: bool = False


@dataclass(frozen=True)
class Signature:
    result: Type
    parameters: dict[str, Type]


@dataclass
class Api:
    """Everything that the headers declare, by its name in C."""

    aliases: dict[str, Type] = field(default_factory=dict)
    enums: dict[str, dict[str, int]] = field(default_factory=dict)
    handles: list[str] = field(default_factory=list)
    structs: dict[str, dict[str, Type | Signature]] = field(default_factory=dict)
    callbacks: dict[str, Signature] = field(default_factory=dict)
    functions: dict[str, Signature] = field(default_factory=dict)


def parse_type(text: str) -> Type:
    words = [word for word in re.findall(r"\w+", text) if word not in ("const", "struct")]
    if len(words) != 1 or re.search(r"[^\w\s*]", text):
        raise ValueError(f"cannot read the type '{text}'")
    return Type(words[0], text.count("*"), text.strip().startswith("const "))


def parse_variable(text: str) -> tuple[str, Type]:
    match = re.fullmatch(r"(.*[ *])(\w+)", text.strip())
    if not match:
        raise ValueError(f"cannot read the declaration '{text}'")
    return match[2], parse_type(match[1])


def parse_signature(result: str, parameters: str) -> Signature:
    listed = [] if parameters == "void" else parameters.split(",")
    return Signature(parse_type(result), dict(map(parse_variable, listed)))


def parse_member(text: str) -> tuple[str, Type | Signature]:
    if match := re.fullmatch(r"(.+?)\(\*(\w+)\)\((.*)\)", text.strip()):
        return match[2], parse_signature(match[1], match[3])
    return parse_variable(text)


def add_statement(api: Api, text: str) -> None:
    if match := re.fullmatch(r"SWE_API (.+?)(\w+)\((.*)\)", text):
        api.functions[match[2]] = parse_signature(match[1], match[3])
    elif match := re.fullmatch(r"enum (\w*) ?\{(.*)\}", text):
        pairs = (member.split("=") for member in match[2].split(",") if member.strip())
        members = {name.strip(): int(value) for name, value in pairs}
        # An enum without a name goes by its members' first word.
        api.enums.setdefault(match[1] or min(members).split("_")[0].lower(), {}).update(members)
    elif match := re.fullmatch(r"typedef struct (\w+) \1", text):
        api.handles.append(match[1])
    elif match := re.fullmatch(r"typedef struct (\w+) \{(.*); \} \1", text):
        api.structs[match[1]] = dict(map(parse_member, match[2].split(";")))
    elif match := re.fullmatch(r"typedef (.+?)\(\*(\w+)\)\((.*)\)", text):
        api.callbacks[match[2]] = parse_signature(match[1], match[3])
    elif text.startswith("typedef "):
        name, meaning = parse_variable(text.removeprefix("typedef "))
        api.aliases[name] = meaning
    else:
        raise ValueError(f"cannot read the statement '{text}'")


def statements(source: str) -> list[str]:
    """The top-level statements, each on one line, without comments or the preprocessor's lines."""
    source = re.sub(r"/\*.*?\*/", " ", source, flags=re.DOTALL)
    source = re.sub(r"#ifdef __cplusplus.*?#endif", " ", source, flags=re.DOTALL)
    source = re.sub(r"^\s*#.*$", " ", source, flags=re.MULTILINE)
    return [" ".join(found.split()) for found in re.findall(r"((?:[^;{]|\{[^}]*\})+);", source)]


def read_api(folder: Path = INCLUDE) -> Api:
    api = Api()
    for header in sorted(folder.glob("*.h")):
        for statement in statements(header.read_text(encoding="utf-8")):
            add_statement(api, statement)
    return api
