"""Bytes as text, however they were saved."""

import codecs
import re

from jssp_core.formats.reading import Reading
from jssp_core.model import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1b]")
_WESTERN_LETTERS = set("äöüßÄÖÜáéíóúñÁÉÍÓÚÑàâçèêëîïôùûœÀÂÇÈÊãõÃÕÔåøæÅØÆìòºª°µ€–—’‘“”…×·²\xa0")
_TURKISH_LETTERS = set("ışğİŞĞ")
_SAMPLE = 100_000


def decode(file: str, data: bytes, reading: Reading) -> str:
    encoding = reading.choices.encoding or _marked(data) or _guessed(file, data, reading)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise reading.refusal("encoding", f"There is no text encoding '{encoding}'. Try cp1252 or utf-8.") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise reading.refusal("encoding", f"{file}, row {line}: this is not {encoding} text (--encoding).") from None
    text = text.rstrip("\x00\x1a").lstrip("\ufeff")
    if text.startswith("```"):  # Pasted from a chat or a README, with the fence around it.
        text = re.sub(r"(?m)^```\w*", "", text)
    if control := _CONTROLS.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{file} is damaged, or is neither text nor an .xlsx workbook: row {line} holds binary data.")
    return text


def _marked(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > max(len(data[:400]) / 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    # Mostly valid UTF-8 is UTF-8 with a fault, which must be reported. No code page looks like that.
    text = data.decode(errors="replace")
    faults = text.count("\ufffd") - data.count("\ufffd".encode())
    return "utf-8" if 4 * faults <= len(text) - len(text.encode("ascii", "ignore")) else ""


def _guessed(file: str, data: bytes, reading: Reading) -> str:
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    encoding = _likeliest(sample[: sample.find(b"\n", _SAMPLE)] if b"\n" in sample[_SAMPLE:] else sample)
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", sample[:_SAMPLE].decode(encoding, "replace"))
    shown = f", which gives '{example[0]}'" if example else ""
    reading.assume(f"{file} is not UTF-8. It was read as {encoding}{shown} (--encoding).", "encoding", place=file)
    return encoding


def _likeliest(sample: bytes) -> str:
    """A shop's file has too little prose for statistics, so common code pages are first tried by their letters."""
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{2,}", sample)))
    high = re.findall(rb"[\x80-\xff]", sample)
    scattered = in_runs < 0.9 * len(high)
    if (
        not scattered
        and min(high, default=b"") >= b"\xa8"
        and 3 * sum(byte >= b"\xe0" for byte in high) > 2 * len(high)
    ):
        return "cp1251"  # Its small letters.
    if not scattered and _as(sample, "gb2312") and not re.search(rb"[a-z][\x80-\xff]{2}[a-z]", sample):
        return "gb18030"
    for encoding, letters in [
        ("cp1252", _WESTERN_LETTERS),
        ("cp1254", _WESTERN_LETTERS | _TURKISH_LETTERS),
    ]:
        text = _as(sample, encoding)
        if text and {letter for letter in text if not letter.isascii()} <= letters:
            return encoding
    from charset_normalizer import from_bytes

    pages = ["cp1252", "cp1250", "cp1251", "cp850", "mac_roman", "gb18030", "big5", "cp932", "cp949"]
    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else "latin-1"


def _as(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None
