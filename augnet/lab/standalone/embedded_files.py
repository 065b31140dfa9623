"""Collect what the one-file lab carries: the runtime, the Python packages and their licences."""

import base64
import gzip
import io
import json
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from zipfile import ZipFile

from augnet.lab.standalone.runtime import NUMPY_VERSION, NUMPY_WHEEL, PYODIDE_VERSION

_STANDARD_LIBRARY = "/lib/python3.14"
_SITE_PACKAGES = f"{_STANDARD_LIBRARY}/site-packages"
# These need no compiled module, so the Python files of the installed copies serve.
_LIBRARIES = ("networkx", "openpyxl", "et_xmlfile", "charset_normalizer")
_UNUSED_FOLDERS = {"__pycache__", "tests", "f2py", "include", "_examples"}
_UNUSED_SUFFIXES = {".pyi", ".a", ".pxd", ".pyx", ".gz"}
_PYODIDE_NOTICE = f"""\
Pyodide {PYODIDE_VERSION}, unchanged. Copyright the Pyodide contributors and Mozilla.

It is subject to the Mozilla Public License 2.0, which is at https://mozilla.org/MPL/2.0/.
Its source is at https://github.com/pyodide/pyodide/tree/{PYODIDE_VERSION}.
It is built with Emscripten and musl
(MIT licence: https://github.com/emscripten-core/emscripten/blob/main/LICENSE), and it contains
Python 3.14, Copyright (c) 2001 Python Software Foundation; All Rights Reserved, with the libraries
that Python includes (https://docs.python.org/3.14/license.html)."""


def runtime_files(runtime: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return Pyodide's own files by name, and Python's and NumPy's by their path in the browser."""
    files = {name: content for name, content in runtime.items() if name.startswith("pyodide.")}
    # Python compiles a module twice when it imports it from a zip file, so both are unpacked.
    for name, root in [("python_stdlib.zip", _STANDARD_LIBRARY), (NUMPY_WHEEL, _SITE_PACKAGES)]:
        with ZipFile(io.BytesIO(runtime[name])) as archive:
            members = (m for m in archive.namelist() if not m.endswith("/") and _is_used(m))
            files |= {f"{root}/{member}": archive.read(member) for member in members}
    return files


def package_files() -> dict[str, bytes]:
    """Return the files of augnet and of its pure-Python libraries, by their path in the browser."""
    files = {}
    for package in ("augnet", *_LIBRARIES):
        spec = find_spec(package)
        assert spec and spec.origin
        folder = Path(spec.origin).parent
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder.parent).as_posix()
            if _is_used(name) and path.is_file() and path.suffix not in (".so", ".pyd"):
                files[f"{_SITE_PACKAGES}/{name}"] = path.read_bytes()
    return files


def pack(files: Mapping[str, bytes]) -> str:
    """Return files as base64 text: a line of JSON with their sizes, then the contents, gzipped."""
    sizes = json.dumps([[name, len(content)] for name, content in files.items()])
    joined = b"".join([sizes.encode(), b"\n", *files.values()])
    return base64.b64encode(gzip.compress(joined, 6, mtime=0)).decode()


def licence_notices(runtime: Mapping[str, bytes]) -> str:
    """Return the licence notices of all that is embedded, as one text."""
    return f"\n\n{'=' * 78}\n".join(_notices(runtime))


def _notices(runtime: Mapping[str, bytes]) -> Iterator[str]:
    yield _PYODIDE_NOTICE
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder, "LICENSE.txt")).is_file():
            yield f"Python\n\n{path.read_text(encoding='utf-8', errors='replace')}"
            break
    with ZipFile(io.BytesIO(runtime[NUMPY_WHEEL])) as wheel:
        for name in wheel.namelist():
            if (part := name.partition(".dist-info/licenses/")[2]) and not name.endswith("/"):
                yield f"NumPy {NUMPY_VERSION}, {part}\n\n{wheel.read(name).decode()}"
    for library in _LIBRARIES:
        installed = metadata.distribution(library)
        paths = [path for path in installed.files or () if path.name.upper().startswith("LICEN")]
        texts = [path.read_text() for path in paths] or [installed.metadata["License"]]
        yield "\n\n".join([f"{library} {installed.version}", *texts])


def _is_used(name: str) -> bool:
    path = PurePosixPath(name)
    return path.suffix not in _UNUSED_SUFFIXES and _UNUSED_FOLDERS.isdisjoint(path.parts)
