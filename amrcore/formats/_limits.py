"""How large one entry of a file may be. A file may have any number of them."""

from amrcore.errors import InputError

MAX_RECORD_CHARACTERS = 2_000_000
MAX_SENTENCE_CHARACTERS = 50_000
MAX_UNPACKED_BYTES = 200 * 1024 * 1024


def record_too_large(line: int) -> InputError:
    return InputError(
        f"The record has more than {MAX_RECORD_CHARACTERS:,} characters: split it, or give each graph its own line",
        line=line,
    )


def sentence_too_long(line: int | None = None) -> InputError:
    return InputError(f"The sentence has more than {MAX_SENTENCE_CHARACTERS:,} characters: split it", line=line)


def checked_sentence(text: str) -> str:
    """Refuse a text before it is cut into tokens, which take many times its memory."""
    if len(text) > MAX_SENTENCE_CHARACTERS:
        raise sentence_too_long()
    return text
