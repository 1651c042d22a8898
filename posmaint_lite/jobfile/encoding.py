"""Bytes to text.

A job table has a handful of non-ASCII bytes, too few for a statistical detector. So each
of the two legacy encodings must give plausible text by itself, or the file is refused.
"""

import codecs
import re

from .limits import JobFileError

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
RESAVE = 'Save it again as "CSV UTF-8" or as .xlsx'


def decode(data: bytes) -> str:
    marked = next((name for mark, name in MARKS if data.startswith(mark)), None)
    if not marked and data.rstrip(b"\0").count(0) > len(data) / 10:
        # UTF-16 with no mark: digits and separators have a zero byte on one side.
        marked = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    text = _try(data, marked or "utf-8")
    if text is None and not marked:
        text = _legacy(data)
    if text is None:
        raise JobFileError(f"the file is not text in UTF-8, UTF-16, Windows-1252 or GBK. {RESAVE}")
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    if control := re.search(r"[\x00-\x08\x0e-\x1b]", text):
        row = text.count("\n", 0, control.start()) + 1
        raise JobFileError(f"row {row} holds the control character {control[0]!r}. {RESAVE}")
    return text


def _try(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _legacy(data: bytes) -> str | None:
    western, chinese = _try(data, "cp1252"), _try(data, "gb18030")
    western = western if western and _looks_western(western) else None
    chinese = chinese if chinese and _looks_chinese(chinese) else None
    if not (western and chinese):
        return western or chinese
    # "Größe" is also valid GBK, but Chinese does not sit inside a lower-case word.
    if re.search(r"[a-z][^\x00-\x7f]|[^\x00-\x7f][a-z]", western):
        return western
    row, one, other = next(
        (row, x, y)
        for row, (x, y) in enumerate(
            zip(western.splitlines(), chinese.splitlines(), strict=True), 1
        )
        if x != y
    )
    raise JobFileError(
        f"row {row} reads {one[:40]!r} in Windows-1252 and {other[:40]!r} in GBK. {RESAVE}"
    )


def _looks_western(text: str) -> bool:
    """Accents and signs come one or two at a time, and no capital breaks into a word."""
    if re.search(r"[a-z][À-ÖØ-ÞŠŒŽŸ][a-z]", text):
        return False
    for run in re.findall(r"[^\x00-\x7f]{2,}", re.sub(r"[\xa0€„“”‘’«»–—…°·]", " ", text)):
        if len(run) > 3 or not run.isalpha():
            return False
    return True


def _looks_chinese(text: str) -> bool:
    """Most characters are everyday ones: those of GB 2312."""
    wide = [char for char in text if not char.isascii()]
    return 3 * len("".join(wide).encode("gb2312", "ignore")) // 2 >= 2 * len(wide)
