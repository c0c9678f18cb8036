"""Sorting and finding people whatever their accents, which SQLite cannot do: it puts Émery after Zuse."""

import unicodedata

from courses.models import User


def alphabetical(user: User) -> tuple[str, str, str]:
    return _folded(user.last_name), _folded(user.first_name), user.username


def matches(user: User, search: str) -> bool:
    """Whether each word of the search is somewhere in their names or address."""
    known = _folded(f"{user.first_name} {user.last_name} {user.username} {user.email}")
    return all(word in known for word in _folded(search).split())


def _folded(text: str) -> str:
    plain = text.casefold().replace("œ", "oe").replace("æ", "ae").replace("’", "'")
    if plain.isascii():
        return plain
    return "".join(char for char in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(char))
