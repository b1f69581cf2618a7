"""Packs the package for pip (PEP 517).

Any published backend would have to be downloaded first, and many clusters reach no index. A wheel of plain Python
files is only a zip archive with a list of its contents.
"""
from __future__ import annotations

import base64
import hashlib
import io
import re
import tarfile
import zipfile
from pathlib import Path

SOURCES = sorted(Path("conelyap").glob("*.py")) + [Path("conelyap/py.typed")]
VERSION = re.findall(r'__version__ = "(.*)"', Path("conelyap/__init__.py").read_text(encoding="utf-8"))[0]
NAME = f"conelyap-{VERSION}"
METADATA = f"""Metadata-Version: 2.2
Name: conelyap
Version: {VERSION}
Summary: Stability of systems with walls or complementarity, with exactly checked proofs
Requires-Python: >=3.8
Requires-Dist: numpy
""".encode()
WHEEL = b"Wheel-Version: 1.0\nGenerator: conelyap\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    files = {path.as_posix(): path.read_bytes() for path in SOURCES}
    files.update({f"{NAME}.dist-info/METADATA": METADATA, f"{NAME}.dist-info/WHEEL": WHEEL})
    wheel, record = Path(wheel_directory, f"{NAME}-py3-none-any.whl"), ""
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
            record += f"{name},sha256={digest},{len(content)}\n"
        archive.writestr(f"{NAME}.dist-info/RECORD", f"{record}{NAME}.dist-info/RECORD,,\n")
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive:
        for path in [*SOURCES, Path("backend.py"), Path("pyproject.toml")]:
            archive.add(path, f"{NAME}/{path}")
        header = tarfile.TarInfo(f"{NAME}/PKG-INFO")
        header.size = len(METADATA)
        archive.addfile(header, io.BytesIO(METADATA))
    return f"{NAME}.tar.gz"
