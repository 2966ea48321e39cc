"""A choice of methods, and the catalogue of stock ones."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Generic, TypeVar, overload

from ._handle import Handle, Owner, Turns
from ._library import OUT, c, found, names, raw
from .integrator import Integrator
from .named import Settings
from .plugins import Bed, Flux, Friction, Limiter, Plugin, Reconstruction, Source

Given = TypeVar("Given")

_SETTERS: dict[str, tuple[type[Plugin], Any]] = {
    "flux": (Flux, c.swe_scheme_set_flux),
    "reconstruction": (Reconstruction, c.swe_scheme_set_reconstruction),
    "limiter": (Limiter, c.swe_scheme_set_limiter),
    "bed": (Bed, c.swe_scheme_set_bed),
    "friction": (Friction, c.swe_scheme_set_friction),
    "integrator": (Integrator, c.swe_scheme_set_integrator),
    "source": (Source, c.swe_scheme_add_source),
}


def catalogue() -> dict[str, dict[str, str]]:
    """The stock choices of each kind, such as "flux" or "preset", each with a line about it."""
    return {
        kind: dict(
            zip(
                names(c.swe_catalogue_name, kind), names(c.swe_catalogue_summary, kind), strict=True
            )
        )
        for kind in names(c.swe_catalogue_kind)
    }


class Part(Generic[Given]):
    """An attribute that reads as a method's name, and takes a stock name or a plug-in."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._kind = name

    @overload
    def __get__(self, scheme: None, owner: type) -> Part[Given]: ...
    @overload
    def __get__(self, scheme: Scheme, owner: type) -> str: ...
    def __get__(self, scheme: Scheme | None, owner: type) -> Any:
        return self if scheme is None else found(c.swe_scheme_choice(scheme, self._kind))

    def __set__(self, scheme: Scheme, choice: Given) -> None:
        scheme._choose(self._kind, choice)


class Scheme(Handle):
    """A preset, with any of its parts replaced and any of the stock methods' parameters set.

        Scheme("default", flux="roe", limiter=my_limiter, sources=["wind"], wind_x=12)

    A scheme knows no mesh. A stepper copies it, so later changes do not reach that stepper.
    """

    __slots__ = ()

    flux = Part[str | Flux]()
    reconstruction = Part[str | Reconstruction]()
    limiter = Part[str | Limiter]()
    bed = Part[str | Bed]()
    friction = Part[str | Friction]()  # "" is Manning's if the stepper has a roughness, or none
    friction_step = Part[str]()
    integrator = Part[str | Integrator]()
    local_stepping = Part[str]()

    def __init__(
        self,
        preset: str = "default",
        *,
        sources: Iterable[str | Source] = (),
        **choices: str | Plugin | float,
    ) -> None:
        self._owner = Owner(c.swe_scheme_create(preset, OUT), raw.swe_scheme_release, Turns())
        for source in [sources] if isinstance(sources, str) else sources:
            self.add_source(source)
        for name, choice in choices.items():
            if isinstance(choice, str | Plugin) or name in _SETTERS:
                self._choose(name, choice)
            else:
                self.parameters[name] = choice

    def _choose(self, kind: str, choice: object) -> None:
        if isinstance(choice, str):
            c.swe_scheme_choose(self, kind, choice)
            return
        if kind not in _SETTERS:
            raise TypeError(f"'{kind}' does not take a {type(choice).__name__}")
        wanted, setter = _SETTERS[kind]
        if not isinstance(choice, wanted):
            raise TypeError(f"'{kind}' must be a name or a {wanted.__name__}, not {choice!r}")
        owner, vtable = self._live(), choice._vtable()
        owner.keep(kind, vtable)
        setter(owner, vtable, None)

    def add_source(self, source: str | Source) -> None:
        """Adds a force to those that the scheme has."""
        self._choose("source", source)

    @property
    def parameters(self) -> Settings[float, float]:
        """The stock methods' parameters, such as "theta" and "wind_x"."""
        return Settings(
            lambda: names(c.swe_scheme_parameter_name),
            lambda name: c.swe_scheme_get_parameter(self, name, OUT),
            lambda name, value: c.swe_scheme_set_parameter(self, name, value),
        )

    def _describe(self) -> str:
        kinds = [name for name, part in vars(Scheme).items() if isinstance(part, Part)]
        return ", ".join(f"{kind}={getattr(self, kind)}" for kind in kinds if getattr(self, kind))
