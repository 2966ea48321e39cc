"""The library's named things, as mappings and attributes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, NoReturn, TypeVar, overload

from numpy.typing import ArrayLike

from ._arrays import Array

Got = TypeVar("Got")
Given = TypeVar("Given")


class Named(Mapping[str, Got]):
    """A live view of values that go by name. Pickled or copied, it becomes a dict of them."""

    def __init__(self, names: Callable[[], tuple[str, ...]], read: Callable[[str], Got]) -> None:
        self._names = names
        self._read = read

    def __getitem__(self, name: str) -> Got:
        return self._read(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names()

    def __iter__(self) -> Iterator[str]:
        return iter(self._names())

    def __len__(self) -> int:
        return len(self._names())

    def __repr__(self) -> str:
        def brief(value: object) -> str:
            return repr(value) if isinstance(value, float | tuple) else "..."

        return "{" + ", ".join(f"{name!r}: {brief(self[name])}" for name in self) + "}"

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self.items()),)


class Table(Named[Got], dict[str, Got]):
    """A live view that is also a dict, since pandas takes no other mapping for its columns."""

    def __init__(self, names: Callable[[], tuple[str, ...]], read: Callable[[str], Got]) -> None:
        super().__init__(names, read)
        # The json module looks at the dict's own size before it asks for the items.
        dict.__init__(self, {"": None})  # type: ignore[misc]

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __reversed__(self) -> Iterator[str]:
        return reversed(self._names())

    def _refuse(self, *arguments: Any, **more: Any) -> NoReturn:
        raise TypeError("the values are read only; dict() makes a copy that can be changed")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse


class Settings(Named[Got], Generic[Got, Given]):
    """A live view of values that go by name, and may be assigned."""

    def __init__(
        self,
        names: Callable[[], tuple[str, ...]],
        read: Callable[[str], Got],
        write: Callable[[str, Given], None],
    ) -> None:
        super().__init__(names, read)
        self._write = write

    def __setitem__(self, name: str, value: Given) -> None:
        self._write(name, value)

    def update(self, values: Mapping[str, Given] | None = None, /, **more: Given) -> None:
        """Assigns each in turn."""
        for name, value in {**(values or {}), **more}.items():
            self[name] = value


class Field:
    """An attribute that stands for the entry of the same name in its object's `fields`."""

    def __init__(self, description: str) -> None:
        self.__doc__ = description

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, instance: None, owner: type) -> Field: ...
    @overload
    def __get__(self, instance: object, owner: type) -> Array: ...
    def __get__(self, instance: Any, owner: type) -> Any:
        return self if instance is None else instance.fields[self._name]

    def __set__(self, instance: Any, values: ArrayLike) -> None:
        if not isinstance(instance.fields, Settings):
            raise AttributeError(f"a {type(instance).__name__}'s '{self._name}' cannot be changed")
        instance.fields[self._name] = values
