"""From bytes to text: which encoding a file has, and its lines a few thousand at a time."""

import codecs
import re
from collections.abc import Iterator

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.formats.tables.files import limits
from ogive.formats.tables.files.content import Content

# Small enough that no step on a chunk keeps the interpreter from other threads for long.
CHUNK_BYTES = 1 << 17

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FORMATS = (
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"GIF8", "a picture"),
    (b"\x1f\x8b", "a compressed archive"),
    (b"SQLite format", "a database"),
    (b"{\\rtf", "a formatted document"),
)
_CODE_PAGES = [
    *("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("cp932", "gb18030", "cp949", "cp950", "cp850", "cp866", "koi8_r", "mac_roman"),
]
_LAST_EVERYDAY_ROW = 0xD7
"""GB 2312 has its commoner half of the characters up to this first byte."""
_EVERYDAY_HANGUL = frozenset(
    "가각간감강개객거건검게격결경계고공과관광교구국군권규그근금급기길김나날남내년노는능니다단달담당"
    "대더데도동되된두드들등라락란람래량러레력령로록료류률르른를름리린립마만말매면명모목무문물미민바"
    "박반발방배백번법별병보복본부분불비사산상색생서석선설성세소속송수순스습시식신실심아안야약양어업"
    "없에여역연영예오온완외요용우운울원월위유율으은을음의이인일임입있자작장재저적전점접정제조종주준"
    "중지직진질짜차착창책처천청체초총최추출취측치카코크타태터토통트파판평포표품프하학한할합항해행현"
    "형호화확환활황회후"
)
_SAMPLE_BYTES = 16_384
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_MARKUP = re.compile(r"\s*+(<(\?xml|!doctype|html|table)|\[?\s*+\{\s*\"[^\"\n]*\"\s*:)", re.I)
_INVISIBLE = "\0\f\x1a\x1f\ufeff\u200b\u200e\u200f"
_NOT_WESTERN = re.compile(
    r"[^\0-\x7f]{4}|[À-ÿ]{3}|[a-z][ŠŒŽŸÀ-ÖØ-Þ]|[a-z][³£¥][a-z]"
    r"|[^\0-\x7fÀ-ÿŠŒŽšœžŸ€£¥§©®ª°±²³´µ·º¼½¿¡«»‘’“”„–—…•‰™\xa0]"
)


def _stray_bytes_as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("ogive.western", _stray_bytes_as_western)


def detect_encoding(content: Content) -> str:
    start = content[:_SAMPLE_BYTES]
    for signature, description in _OTHER_FORMATS:
        if start.startswith(signature):
            raise _not_a_table(description)
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if encoding := _unmarked_utf16(start):
        return encoding
    check_is_text(start.decode("latin-1"))
    return "utf-8" if _is_utf8(content) else _legacy_encoding(_non_ascii_lines(content))


def check_is_text(start: str) -> None:
    """Refuse a file whose first characters show that it is no table."""
    # Fixed-width exports pad their text with NULs, so those alone prove little.
    padding = start.count("\0")
    if len(_CONTROL.findall(start)) - padding > len(start) / 100 or padding > len(start) / 2:
        raise _not_a_table("binary data")
    if _MARKUP.match(start):
        raise _not_a_table("a web page, XML or JSON")


def text_chunks(content: Content, encoding: str, progress: Progress = no_progress) -> Iterator[str]:
    """Runs of whole lines, each line ended by a line feed."""
    rest = ""
    for piece in _decoded(content, encoding, progress):
        text = rest + without_invisibles(piece)
        # A carriage return at the very end may be half of a Windows line end.
        end = max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1
        rest = text[end:]
        if len(rest) > limits.MAX_LINE_LENGTH:
            raise limits.too_large(f"{limits.MAX_LINE_LENGTH:,} characters in one line")
        if end:
            yield _with_line_feeds(text[:end])
    if rest:
        yield _with_line_feeds(rest + "\n")


def _decoded(content: Content, encoding: str, progress: Progress) -> Iterator[str]:
    # Files edited on two systems are UTF-8 but for the odd byte from Windows.
    errors = "ogive.western" if codecs.lookup(encoding).name == "utf-8" else "strict"
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    for start in range(0, len(content), CHUNK_BYTES):
        progress(start / len(content))
        end = start + CHUNK_BYTES
        try:
            yield decoder.decode(content[start:end], final=end >= len(content))
        except UnicodeError:
            raise OgiveError(
                f"The file is not valid {encoding} text: it is damaged, or has another encoding."
            ) from None


def without_invisibles(text: str) -> str:
    for character in _INVISIBLE:
        if character in text:  # many times faster than a replacement that finds nothing
            text = text.replace(character, "")
    return text


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _unmarked_utf16(start: bytes) -> str:
    """Digits and separators leave a zero in every other byte."""
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 6 or min(even, odd) > max(even, odd) / 5:
        return ""
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_utf8(content: Content) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(content), CHUNK_BYTES):
            decoder.decode(content[start : start + CHUNK_BYTES])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _non_ascii_lines(content: Content) -> bytes:
    """The lines that tell encodings apart, which a mass of digits would otherwise drown."""
    sample = b""
    for start in range(0, len(content), CHUNK_BYTES):
        if not (chunk := content[start : start + CHUNK_BYTES]).isascii():
            lines = dict.fromkeys(line for line in chunk.splitlines() if not line.isascii())
            sample += b"\n".join(lines) + b"\n"
        if len(sample) > _SAMPLE_BYTES:
            return sample[: sample.rfind(b"\n", 0, _SAMPLE_BYTES) + 1 or _SAMPLE_BYTES]
    return sample


def _legacy_encoding(sample: bytes) -> str:
    as_utf8 = sample.decode("utf-8", "replace")
    invalid = as_utf8.count("\ufffd")
    if sum(not character.isascii() for character in as_utf8) >= 3 * invalid:
        return "utf-8"
    if not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = dict.fromkeys(word for word in re.split(rb"[\0-/:-?]", sample) if not word.isascii())
    text = b" ".join(words)
    best = from_bytes(text, cp_isolation=_CODE_PAGES, preemptive_behaviour=False).best()
    if (best is None or best.encoding in ("cp949", "cp950", "cp932")) and _is_chinese(text):
        return "gb18030"
    return best.encoding if best else "latin-1"


def _is_chinese(text: bytes) -> bool:
    """A few Chinese words are valid Korean too, but then mostly of syllables that nobody uses."""
    try:
        letters = [letter for letter in text.decode("gb2312") if "一" <= letter <= "龥"]
    except UnicodeDecodeError:
        return False
    codes = [letter.encode("gb2312") for letter in letters]
    everyday = sum(code[0] <= _LAST_EVERYDAY_ROW for code in codes)
    korean = sum(code.decode("cp949", "replace") in _EVERYDAY_HANGUL for code in codes)
    return everyday > 0.85 * len(codes) and korean <= len(codes) / 2


def _not_a_table(description: str) -> OgiveError:
    return OgiveError(f"The file holds {description}, not a table. Save the data as CSV or xlsx.")
