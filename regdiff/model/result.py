"""What every result of the library can do."""

from importlib import import_module


class Result:
    __slots__ = ()

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """Shows it in a notebook. A notebook asks the value itself, so this alone reaches down to the renderers."""
        bundle: dict[str, str] = import_module("regdiff.api_write").for_notebook(self)
        return bundle
