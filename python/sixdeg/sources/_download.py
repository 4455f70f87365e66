"""One download that resumes, retries and times out."""

import gzip
import http.client
import json
import re
import ssl
import time
import urllib.error
import urllib.request
import zlib
from pathlib import Path

from sixdeg import _core
from sixdeg._errors import DataError
from sixdeg._io.progress import Progress
from sixdeg._io.writing import write_file

MAX_BYTES = 16 << 30
#: The pause before each retry. An attempt that gets further than any before starts them afresh.
PAUSES = (0.5, 1.0, 2.0, 4.0)
_VERSION = 1
_WORTH_RETRYING = (408, 416, 429, 500, 502, 503, 504)


def download(url: str, file: Path, timeout: float, progress: Progress) -> None:
    """Makes `file` the whole of `url`, going on from any earlier part of the same version."""
    furthest = 0
    pauses = iter(PAUSES)
    while True:
        try:
            return _attempt(url, file, timeout, progress)
        except urllib.error.HTTPError as error:
            error.close()
            cause = f"the server answered {error.code} {error.reason}"
            if error.code not in _WORTH_RETRYING:
                raise DataError(f"{url}: {cause}. Check the address.") from None
        except (http.client.InvalidURL, ValueError) as error:
            raise DataError(f"{url}: not an address that can be fetched: {error}.") from None
        except http.client.HTTPException:
            cause = "the download was cut short"
        except (urllib.error.URLError, ConnectionError, TimeoutError, ssl.SSLError) as error:
            reason = error.reason if isinstance(error, urllib.error.URLError) else error
            if isinstance(reason, ssl.SSLCertVerificationError):
                raise DataError(
                    f"{url}: the server's certificate is not trusted: {reason.verify_message}. "
                    "If a proxy signs it, or this Python has no certificates, set SSL_CERT_FILE "
                    "to a file of those that you trust."
                ) from None
            cause = str(reason)
        if _size(file) > furthest:
            furthest = _size(file)
            pauses = iter(PAUSES)
        if (pause := next(pauses, None)) is None:
            raise DataError(f"{url}: {cause}. Fetch again to go on from where it stopped.")
        time.sleep(pause)


def is_whole(file: Path) -> bool:
    """Whether a download is a gzip or JSON file from its start to its end."""
    try:
        if file.suffix == ".gz":
            with gzip.open(file) as stream:
                while stream.read(1 << 20):
                    pass
        else:
            json.loads(file.read_bytes())
    except (gzip.BadGzipFile, EOFError, zlib.error, ValueError, RecursionError):
        return False
    return True


def discard(file: Path) -> None:
    """Removes a download, and the record of its version."""
    file.unlink(missing_ok=True)
    _label_of(file).unlink(missing_ok=True)


def _label_of(file: Path) -> Path:
    return file.with_name(f".{file.name}.json")


def _size(file: Path) -> int:
    return file.stat().st_size if file.exists() else 0


def _validator(url: str, label: Path) -> str | None:
    """What the server called the version that an earlier part is of."""
    try:
        known = json.loads(label.read_bytes())
        return (
            str(known["validator"]) if [known["version"], known["url"]] == [_VERSION, url] else None
        )
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _attempt(url: str, file: Path, timeout: float, progress: Progress) -> None:
    label = _label_of(file)
    validator = _validator(url, label)
    # Asking for the last byte again gives a whole file a plain answer too, not a range error.
    start = max(0, _size(file) - 1) if validator else 0
    headers = {"User-Agent": f"sixdeg/{_core.__version__}"}
    if start and validator:
        headers |= {"Range": f"bytes={start}-", "If-Range": validator}
    try:
        response = urllib.request.urlopen(
            urllib.request.Request(url, headers=headers), timeout=timeout
        )
    except urllib.error.HTTPError as error:
        if error.code == 416:
            label.unlink(missing_ok=True)
        raise
    with response:
        tag = response.headers.get("ETag", "W/")
        total = response.length
        current = response.headers.get("Last-Modified") if tag.startswith("W/") else tag
        if response.status == 206:
            span = re.fullmatch(r"bytes (\d+)-\d+/(\d+)", response.headers.get("Content-Range", ""))
            if not span or int(span[1]) != start or current not in (None, validator):
                label.unlink(missing_ok=True)
                raise http.client.HTTPException
            total = int(span[2])
        else:
            start = 0
            label.unlink(missing_ok=True)
            file.write_bytes(b"")
            if current:
                write_file(
                    label, json.dumps({"version": _VERSION, "url": url, "validator": current})
                )
        with file.open("r+b") as out:
            out.seek(start)
            while max(total or 0, out.tell()) <= MAX_BYTES and (chunk := response.read1(1 << 20)):
                out.write(chunk)
                progress(f"Downloading {file.name}", out.tell(), total)
            size = out.truncate()
    if max(total or 0, size) > MAX_BYTES:
        raise DataError(f"{url}: the file is over the limit of {MAX_BYTES >> 30} GiB.")
    if total is not None and size != total:
        raise http.client.IncompleteRead(b"")
