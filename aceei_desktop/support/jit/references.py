"""Lets kernels pass a large NamedTuple as one pointer.

numba passes a tuple field by field, and an array as seven words. For a tuple of dozens of arrays, that
is most of the cost of a short call, and most of the time that compiling takes.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Class = TypeVar("Class", bound=type)


class Reference(types.Type):  # type: ignore[misc]
    """Points at a tuple on the stack of the call from Python, so a kernel cannot make or return one."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target.name}")

    @property
    def key(self) -> Any:
        return self.target


def by_reference(named_tuple: Class) -> Class:
    """A class decorator. Kernels may then only read its fields by name, and pass it on."""

    @typeof_impl.register(named_tuple)  # type: ignore[untyped-decorator]
    def type_of(value: Any, context: Any) -> Reference:
        return Reference(types.NamedTuple([typeof_impl(field, context) for field in value], named_tuple))

    return named_tuple


register_model(Reference)(models.OpaqueModel)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target.types, strict=True)).get(name)


@unbox(Reference)  # type: ignore[untyped-decorator]
def _unbox(reference: Reference, value: Any, c: Any) -> Any:
    native = c.unbox(reference.target, value)
    pointer = c.builder.bitcast(cgutils.alloca_once_value(c.builder, native.value), cgutils.voidptr_t)

    def release() -> None:
        if native.cleanup:
            native.cleanup()
        if c.context.enable_nrt:
            c.context.nrt.decref(c.builder, reference.target, native.value)

    return NativeValue(pointer, is_error=native.is_error, cleanup=release)


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    at = reference.target.fields.index(name)
    whole = builder.bitcast(pointer, context.get_value_type(reference.target).as_pointer())
    value = _load_constant(builder, cgutils.gep_inbounds(builder, whole, 0, at))
    return impl_ret_borrowed(context, builder, reference.target[at], value)


def _load_constant(builder: Any, pointer: Any) -> Any:
    """Word by word, each marked as unchanging, so that a loop need not load it again after every store."""
    kind = pointer.type.pointee
    if not hasattr(kind, "elements"):
        word = builder.load(pointer)
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word
    value = kind(None)
    for at in range(len(kind.elements)):
        member = _load_constant(builder, cgutils.gep_inbounds(builder, pointer, 0, at))
        value = builder.insert_value(value, member, at)
    return value
