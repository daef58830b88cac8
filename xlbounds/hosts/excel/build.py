"""The .xlam file. The same versions give the same bytes on any system."""

import io
import re
import tempfile
import zipfile
from pathlib import Path

from pyopenvba import ExcelFile, VBAModuleKind
from pyopenvba.cfb import CFB

from .source import modules

# MS-OVBA 2.3.4.1: a writer gives the version 0xFFFF and no compiled cache, so that Excel compiles the source.
_UNCOMPILED = bytes.fromhex("cc61 ffff 00 0100")


def build_addin() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "addin.xlam")
        with ExcelFile.create_new(path) as addin:
            project = addin.vba_project()
            for file, text in modules().items():
                name, source = Path(file).stem, text.replace("\n", "\r\n")
                if name in addin.module_names():
                    addin.set_module(name, source)
                else:
                    kind = VBAModuleKind.standard if file.endswith(".bas") else VBAModuleKind.other
                    project.add_module(name, source, kind=kind)
            project.delete_module("Module1")
            addin.save()
        return _repacked(path)


def _repacked(path: Path) -> bytes:
    """With no clock, system or compressor left in it, and not under the empty add-in's author."""
    out = io.BytesIO()
    with zipfile.ZipFile(path) as built, zipfile.ZipFile(out, "w") as packed:
        for name in built.namelist():
            content = built.read(name)
            if name == "docProps/core.xml":
                content = re.sub(rb"(<(?:dc:creator|cp:lastModifiedBy)>)[^<]*", rb"\1xlbounds", content)
            elif name == "xl/vbaProject.bin":
                content = _without_cache(content)
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            packed.writestr(member, content)
    return out.getvalue()


def _without_cache(project: bytes) -> bytes:
    streams = CFB.from_bytes(project)
    streams.write_stream_in_storage("VBA", "_VBA_PROJECT", _UNCOMPILED)
    return bytes(streams.to_bytes())
