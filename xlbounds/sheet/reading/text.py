"""Text in the form that the vocabulary is written in, and what a header means."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from . import vocabulary

_LOOKALIKES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-") | dict.fromkeys("’‘ʼ", "'") | dict.fromkeys("\u200b\ufeff"))
# No header is longer, and a pattern's time can grow with the square of the length.
_LONGEST_HEADER = 200


def folded(text: str) -> str:
    """Lower case, with no accents, single spaces and one kind of dash."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
        text = text.translate(_LOOKALIKES)
    return " ".join(text.casefold().split())


def is_one(words: str, text: str) -> bool:
    """Whether folded text is, whole, one of the words."""
    return bool(re.fullmatch(words, text))


@lru_cache(maxsize=4096)
def has(words: str, title: str) -> bool:
    """Whether a title has one of the words. LossDate and loss_date are two words each."""
    title = title[:_LONGEST_HEADER]
    forms = {folded(title), folded(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", title))}
    plain = (" ".join(re.sub(rf"(?<!\w)(?:{vocabulary.ASIDES})(?!\w)", " ", form).split()) for form in forms)
    return any(re.search(rf"(?:(?<!\w)|(?=\W))(?:{words})(?:(?!\w)|(?<=\W))", form) for form in plain)


def role(title: str, roles: Mapping[str, str]) -> str | None:
    """The first role with one of its words in a column's title."""
    return next((name for name, words in roles.items() if has(words, title)), None) if title else None
