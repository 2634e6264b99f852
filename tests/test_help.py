import inspect
import re

import pytest

import cfmnet


def public_functions():
    for name in cfmnet.__all__:
        public = getattr(cfmnet, name)
        if not inspect.isclass(public):
            yield public
            continue
        for member, method in inspect.getmembers(public, inspect.isroutine):
            if not member.startswith("_") and getattr(method, "__module__", "").startswith("cfmnet."):
                yield method


def section(function, title):
    match = re.search(rf"^{title}:\n((?: {{4}}.*\n?)+)", inspect.getdoc(function) or "", re.MULTILINE)
    return match[1] if match else ""


@pytest.mark.parametrize("function", dict.fromkeys(public_functions()), ids=lambda function: function.__qualname__)
def test_help_explains_each_argument_and_what_is_returned(function):
    signature = inspect.signature(function)
    explained = re.findall(r"^ {4}\*{0,2}(\w+): \S", section(function, "Args"), re.MULTILINE)
    assert sorted(explained) == sorted(signature.parameters.keys() - {"self"})
    assert section(function, "Returns") or signature.return_annotation is None


@pytest.mark.parametrize("name", cfmnet.__all__)
def test_every_public_name_and_property_says_what_it_is(name):
    public = getattr(cfmnet, name)
    assert public.__doc__ and not public.__doc__.startswith(f"{name}(")  # A dataclass makes up such a docstring.
    properties = inspect.getmembers(public, lambda member: isinstance(member, property))
    assert [word for word, member in properties if not word.startswith("_") and not member.__doc__] == []
