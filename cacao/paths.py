"""Where the code and the data are."""

import hashlib
import os
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
IS_CHECKOUT = (ROOT / "pyproject.toml").is_file() and (ROOT / "templates").is_dir()

# The kernel's limit is 108 bytes on Linux and 104 on macOS.
_LONGEST_SOCKET_PATH = 100


def data_folder() -> Path:
    if chosen := os.environ.get("CACAO_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    if IS_CHECKOUT:
        return ROOT / "data"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "cacao"


def broker_socket(data: Path) -> Path:
    """The embedded broker's socket: in the data folder, unless that path is too long or cannot stand in a URL."""
    beside = data / "broker" / "socket"
    name = os.fsencode(beside)
    if len(name) <= _LONGEST_SOCKET_PATH and name.translate(None, b"/._-").isalnum():
        return beside
    # Not TMPDIR, which may be just as deep, and may differ between two commands.
    return Path("/tmp") / f"cacao-{os.getuid()}-{hashlib.sha256(name).hexdigest()[:16]}" / "socket"


def write_once(path: Path, content: bytes) -> None:
    """Create a private file unless it exists. Of processes that race, one wins, and none sees it half written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent) as draft:
        draft.write(content)
        draft.flush()
        os.fsync(draft.fileno())
        try:
            os.link(draft.name, path)
        except FileExistsError:
            return
