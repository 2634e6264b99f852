"""The fields of the desk's pages: what each shows of a study, and what a new value does to the file's data.

A field is named by a path, mostly that of its key in the file. Its value is one text; that of several boxes is JSON.
"""

from . import answers, levels, plain, shared, tasks  # noqa: F401  # Each registers its fields.
from .levels import levels_of
from .registry import Field, attributes, boxes, is_prose, label, read, register, write

__all__ = ["Field", "attributes", "boxes", "is_prose", "label", "levels_of", "read", "register", "write"]
