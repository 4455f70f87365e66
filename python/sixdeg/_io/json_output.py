"""The one way that JSON is written."""

import json
import re

# JSON escapes the ASCII controls by itself. A terminal obeys these too, or UTF-8 cannot hold them.
_RISKY = re.compile("[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def as_json(value: object) -> str:
    """A value as one line."""
    text = _encode(value)
    return text if text.isprintable() else _RISKY.sub(lambda m: f"\\u{ord(m[0]):04x}", text)
