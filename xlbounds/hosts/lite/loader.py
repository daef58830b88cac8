"""How the built file imports its packed modules. All below this line is copied into it."""

import base64
import importlib.abc
import importlib.machinery
import json
import sys
import zlib
from types import ModuleType


class _Packed(importlib.abc.Loader):
    """Makes a package importable from packed text: its sources by file name, as JSON, compressed."""

    def __init__(self, package: str, packed: str) -> None:
        self._files = {}
        for file, text in json.loads(zlib.decompress(base64.b64decode(packed))).items():
            name = f"{package}/{file}".removesuffix(".py").removesuffix("/__init__").replace("/", ".")
            self._files[name] = file, text
        sys.meta_path.insert(0, self)

    def find_spec(self, name: str, path: object, target: object = None) -> importlib.machinery.ModuleSpec | None:
        if name not in self._files:
            return None
        return importlib.machinery.ModuleSpec(name, self, is_package=self._files[name][0].endswith("__init__.py"))

    def exec_module(self, module: ModuleType) -> None:
        file, text = self._files[module.__name__]
        exec(compile(text, f"xlbounds/{file}", "exec"), vars(module))
