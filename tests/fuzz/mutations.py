"""Seeded damage to text, bytes and structured values."""

import math
import re
from datetime import UTC, date, datetime, time, timedelta, timezone

TEXTS = [
    *(
        "",
        " ",
        "\0",
        "a\0b",
        "\ud800",
        "\udfff x",
        "\n",
        "\r",
        "\r\n",
        "\t",
        "\x7f",
        "\x85",
        "\ufeff",
        "\u202e",
        "\uffff",
    ),
    *("é", "e\u0301", "ß", "İ", "ﬃ" * 70, "😀", "²", "①", "٣", "ε", "∅", "℀", "-", "_", ".", "..", "/", "\\", "'", '"'),
    *(
        "%",
        "%s",
        "%(x)s",
        "%00",
        "{",
        "{0}",
        "{x}",
        "$",
        "<b>",
        "&#0;",
        ",",
        ";",
        "=1+1",
        "@",
        "a@b",
        "[",
        "]",
        "(",
        "*",
    ),
    *("0", "-1", "1.5", "1,5", "1e999", "1e-999", "1E+999999999", "NaN", "sNaN", "inf", "1_0", "0x10", "on", "true"),
    *("32768", "2147483648", "9223372036854775808", "9" * 30, "9" * 5000, "null", "[]", "{}", "[[]]", '"\\ud800"'),
    *('["\\u0000"]', '{"a": NaN}', "[" * 2000, "(" * 2000, "a" * 81, "a" * 201, "é" * 256, "a" * 2001, "a " * 20_000),
    *("0001-01-01T00:00+23:59", "9999-12-31T23:59:59-23:59", "2999-12-31T23:59-23:59", "2000-01-01T00:00+23:59:59.9"),
    *("2027-03-28T02:30", "2027-10-31T02:30", "2027-02-30T10:00", "2027-W01-1T10:00", "2027-01-01", "24:00"),
    *("Europe/Paris", "Pacific/Kiritimati", "Europe", "localtime", "Factory", "posixrules", "zone.tab", "../UTC"),
    *("http://[", "http://[::1", "//[", "https://a.invalid:99999", "https://a.invalid:x", "https://é.invalid/é"),
    *("https://.invalid", "https://℀.invalid", "https://u:p@a.invalid", " https://a.invalid", "javascript:x", "?#"),
]
# Those that most often get past a check, and no further.
SHARPEST = ["a\0b", "\ud800", "²", "9" * 30, "9" * 5000, "NaN", "é" * 256]
NUMBERS = [0, 1, -1, 2, 101, 1 << 15, 1 << 31, 1 << 63, -(1 << 63) - 1, 10**30, -(10**30), 10**400, -(10**400)]
FLOATS = [0.5, -0.0, 1.0, 0.001, 1e-320, 1e308, -1e308, math.inf, -math.inf, math.nan]
JSON = [None, True, False, *NUMBERS, *FLOATS, [], {}, [[]], [None], [{}], {"": None}, {"\0": "\ud800"}]
TOML = [
    *(each for each in JSON if "None" not in repr(each)),
    *(date(1, 1, 1), date(2027, 1, 1), time(0), datetime.min, datetime.max, datetime(2027, 3, 28, 2, 30)),
    datetime.max.replace(tzinfo=UTC),
    datetime(2999, 12, 31, 23, 59, tzinfo=timezone(-timedelta(hours=23, minutes=59))),
]


def text(original, random, pieces=TEXTS):
    """With a few of its words or signs removed, repeated or replaced."""
    parts = re.findall(r"\w+|.", original, re.DOTALL)
    for _ in range(random.randint(1, 3)):
        start = random.randrange(len(parts) + 1)
        end = start + random.choice([0, 0, 1, 1, 3, 20])
        repeated = parts[start:end] * random.choice([2, 2, 30, 600])
        parts[start:end] = random.choice([[], [random.choice(pieces)], [random.choice(pieces)], repeated])
    return "".join(parts)[:200_000]


def field(original, random):
    return random.choice(random.choice([TEXTS, TEXTS, SHARPEST])) if random.random() < 0.6 else text(original, random)


def data(original, random):
    changed = bytearray(original)
    for _ in range(random.randint(1, 4)):
        start, size = random.randrange(len(changed) + 1), random.choice([1, 1, 2, 4, 8])
        patch = random.choice([b"\0" * size, b"\xff" * size, random.randbytes(size), bytes([random.randrange(16)])])
        # Mostly in place, so that the offsets of an archive still hold.
        end = start + len(patch) if random.random() < 0.9 else random.choice([start, len(changed)])
        changed[start:end] = patch
    return bytes(changed)


def value(original, random, odd=JSON):
    """A copy in which a few parts, at any depth, are changed."""
    for _ in range(random.choice([1, 1, 2, 3, 6])):
        path, _part = random.choice(list(_parts(original)))
        original = _changed(original, path, random, odd)
    return original


def _parts(whole, path=()):
    yield path, whole
    if isinstance(whole, dict | list) and len(path) < 8:
        for key in whole if isinstance(whole, dict) else range(min(len(whole), 4)):
            yield from _parts(whole[key], (*path, key))


def _changed(whole, path, random, odd):
    if not path:
        return _other(whole, random, odd)
    copy, key, draw = whole.copy(), path[0], random.random()
    if len(path) > 1 or draw < 0.8:
        copy[key] = _changed(whole[key], path[1:], random, odd)
    elif draw < 0.9:
        del copy[key]
    elif isinstance(copy, dict):
        copy[random.choice(TEXTS)] = copy[key]
    else:
        copy.append(copy[key])
    return copy


def _other(original, random, odd):
    draw = random.random()
    if isinstance(original, str) and draw < 0.6:
        return field(original, random)
    if type(original) in (int, float) and draw < 0.6:
        return random.choice(NUMBERS + FLOATS)
    if draw > 0.9:
        for _ in range(1 if isinstance(original, dict | list) else random.choice([1, 90, 250])):
            original = [original]
        return original
    return random.choice(random.choice([odd, odd, TEXTS]))
