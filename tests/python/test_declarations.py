"""The ctypes declarations agree with the headers, and the package uses them all."""

import ctypes as ct
import os
import re
import shlex
import subprocess
from dataclasses import fields

import headers
import pytest
import write_ctypes
from models import ROOT

import swe
from swe import _abi, _library, _slots

API = headers.read_api()
PACKAGE = ROOT / "lib" / "python" / "swe"


def test_the_declarations_are_those_of_the_headers():
    is_fresh = write_ctypes.render(API) == write_ctypes.TARGET.read_text(encoding="utf-8")
    assert is_fresh, "lib/python/swe/_abi.py is stale: write it again with ./run bindings"


def test_every_exported_function_is_declared():
    table = subprocess.check_output(["nm", "-D", "--defined-only", _library.raw._name], text=True)
    exported = set(re.findall(r" T (swe_\w+)", table))
    assert exported == set(_abi.FUNCTIONS), "write the declarations again with ./run bindings"


def test_every_function_is_bound():
    source = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.glob("*.py"))
    unbound = set(API.functions) - set(re.findall(r"\b(?:_?c|raw)\.(swe_\w+)", source))
    unbound = {name for name in unbound if "team" not in name.split("_")}  # only for C and C++
    unbound -= {"swe_mesh_read", "swe_field_read"}  # it uses their forms that take providers
    unbound -= {"swe_stepper_make_steady"}  # and the form that takes a callback
    assert not unbound, f"run ./run bindings, and use these in lib/python/swe: {sorted(unbound)}"


def test_the_compiler_agrees_with_every_size_and_offset():
    claims = []
    for name in API.structs:
        struct = getattr(_abi, name)
        claims.append(f"sizeof({name}) == {ct.sizeof(struct)}")
        for member, _ in struct._fields_:
            place = getattr(struct, member)
            claims.append(f"offsetof({name}, {member}) == {place.offset}")
            claims.append(f"sizeof((({name} *)0)->{member}) == {place.size}")
    lines = ["#include <swe/swe.h>", "#include <swe/bmi.h>"]
    lines += [f'_Static_assert({claim}, "{claim}");' for claim in claims]
    compiler = shlex.split(os.environ.get("CC", "cc"))
    command = [*compiler, "-fsyntax-only", f"-I{ROOT / 'include'}", "-xc", "-"]
    subprocess.run(command, input="\n".join(lines), text=True, check=True)
    assert len(claims) > 300


@pytest.mark.parametrize(
    "kind", [swe.Flux, swe.Limiter, swe.Reconstruction, swe.Bed, swe.Friction, swe.Source]
)
def test_every_member_of_a_batch_reaches_python(kind):
    machinery = {"size", "status", "isa", "count", "work", "limiter_data"}
    for name, prototype in kind._layout._fields_:
        if hasattr(prototype, "_argtypes_"):
            slot: _slots.Slot = kind._slots[name]
            members = {member for member, _ in prototype._argtypes_[1]._type_._fields_}
            assert members - machinery == {f.name for f in fields(slot.batch)} | set(slot.results)


def test_every_member_of_a_criterions_batch_reaches_python():
    members = {member for member, _ in _abi.swe_refinement_batch._fields_}
    carried = {field.name for field in fields(_slots.REFINE.batch)}
    assert members - carried == {"size", "status", "count", "refine"}


def test_a_scheme_has_an_attribute_for_every_kind_of_part():
    assert set(swe.catalogue()) - set(vars(swe.Scheme)) == {"preset", "source"}


def test_every_failure_has_an_exception():
    codes = set(_abi.StatusCode) - {_abi.StatusCode.OK, _abi.StatusCode.UNFINISHED}
    assert set(swe.errors.BY_STATUS) == codes


def test_the_version_is_the_projects():
    assert f"version: '{swe.__version__}'" in (ROOT / "meson.build").read_text(encoding="utf-8")


@pytest.mark.parametrize("text", ["SWE_API int swe_f(int a[3])", "union u { int a; }"])
def test_the_reader_refuses_c_that_it_does_not_know(text):
    with pytest.raises(ValueError, match="cannot read"):
        headers.add_statement(headers.Api(), text)
