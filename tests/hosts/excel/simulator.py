"""The built add-in's VBA in pyOpenVBA's Excel, with COM's conversions between it and xlwings' server.

Only XlbSystem, the class of Windows calls, is replaced. Excel members that pyOpenVBA lacks are added.
"""

import re

from oletools.olevba import VBA_Parser
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, method

SYSTEM = """
Public Function Folder(ByVal variable As String) As String
    Folder = Application.Machine.Folder(variable)
End Function
Public Function FirstLine(ByVal filePath As String) As String
    FirstLine = Application.Machine.FirstLine(filePath)
End Function
Public Function LoadDll(ByVal environment As String) As Boolean
    LoadDll = Application.Machine.LoadDll(environment)
End Function
Public Function StartServer(ByVal commandLine As String) As Object
    Set StartServer = Application.Machine.StartServer(commandLine)
End Function
"""


def read_modules(path):
    """By olevba, which shares no code with the writer."""
    parser = VBA_Parser(str(path))
    try:
        return {name: code.replace("\r\n", "\n") for _, _, name, code in parser.extract_macros()}
    finally:
        parser.close()


def without_attributes(source):
    return re.sub(r"(?m)^Attribute .*\n", "", source)


def to_python(value):
    """As pywin32 hands a VARIANT to a COM server."""
    if isinstance(value, vba.VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(map(to_python, value.items))
        return tuple(tuple(to_python(value.get([r, c])) for c in spans[1]) for r in spans[0])
    if isinstance(value, vba.VBAErrorValue):
        return (0x800A0000 + value.number) - 2**32
    if isinstance(value, vba.VBADate):
        return value.to_datetime()
    assert not isinstance(value, VBAObject), "an object would cost Python a call back into Excel"
    # Excel's numbers are all doubles.
    return None if value is vba.EMPTY else float(value) if type(value) is not bool and isinstance(value, int) else value


def to_vba(value):
    if not isinstance(value, list):
        assert type(value) in (float, str), "COM would refuse it"
        return value
    if not isinstance(value[0], list):
        return vba.VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    items = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
    return vba.VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)


class Server(VBAObject):
    def __init__(self, machine):
        self.machine, self.alive = machine, not machine.dies_at_once

    @method
    def CallUDF(self, *arguments):
        if not self.alive:
            raise vba.error(462, "The remote server machine does not exist or is unavailable")
        self.machine.calls.append(tuple(map(to_python, arguments)))
        try:
            result = self.machine.xw.com_server.XLPython().CallUDF(*self.machine.calls[-1])
        except AttributeError as error:
            raise vba.error(440, str(error)) from None
        return to_vba(result)


class Machine(VBAObject):
    """Windows and xlwings' DLL."""

    def __init__(self, xw):
        self.xw, self.calls, self.commands, self.servers = xw, [], [], []
        self.files = {r"C:\Users\Zoe B\Local\xlbounds\current.txt": "env-12"}
        self.has_dll, self.starts, self.dies_at_once = True, True, False

    @method
    def Folder(self, variable):
        return {"LOCALAPPDATA": r"C:\Users\Zoe B\Local", "ProgramW6432": r"C:\Program Files"}[variable]

    @method
    def FirstLine(self, path):
        return self.files.get(path, "")

    @method
    def LoadDll(self, folder):
        return self.has_dll and folder.endswith(r"\xlbounds\env-12")

    @method
    def StartServer(self, command):
        # The DLL starts no second Python for a command line that it has seen.
        seen = command in self.commands
        self.commands.append(command)
        if seen or not self.starts:
            raise vba.error(1000, "Could not create Python process.\r\nError message: Access is denied.\r\nCommand")
        self.servers.append(Server(self))
        return self.servers[-1]


class Excel:
    def __init__(self, modules, xw, monkeypatch):
        self.app, self.machine, self.caller = ExcelApplication(), Machine(xw), vba.VBAErrorValue(2023)
        self.book, self._monkeypatch = self.app.add_workbook(), monkeypatch
        self.sheet = self.app.sheet(1)
        self.add_member(self.app.application, "Machine", lambda _: self.machine)
        self.add_member(self.app.application, "Caller", lambda _: self.caller)
        # pyOpenVBA cuts every range down to the used cells, which Excel leaves to us.
        monkeypatch.setattr(type(self.run('Set @ = Range("A1")')), "bounded", lambda cells: cells.first)
        self.app.add_module(SYSTEM, name="XlbSystem", kind="class")
        for file, source in modules.items():
            if file.endswith(".bas"):
                self.app.add_module(without_attributes(source), name=file[:-4])

    def add_member(self, owner, name, getter, setter=None, parameters=()):
        kind = "method" if parameters else "property"
        spec = MemberSpec(name, kind, getter, setter, parameters=parameters)
        self._monkeypatch.setitem(owner._vba_members, name.lower(), spec)

    def run(self, statements):
        name = f"Scratch{len(self.app.interpreter.modules)}"
        self.app.add_module(f"Function Run{name}()\n{statements.replace('@', f'Run{name}')}\nEnd Function", name=name)
        return self.app.interpreter.run(f"Run{name}", [])

    def call(self, expression, cell="Z1"):
        """The value of a VBA expression that is called from a cell, with an error as "Error 2036"."""
        self.caller = self.run(f'Set @ = Range("{cell}")')
        return shown(self.run(f"@ = {expression}"))


def shown(value):
    if isinstance(value, vba.VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return [list(map(shown, value.items))]
        return [[shown(value.get([r, c])) for c in spans[1]] for r in spans[0]]
    return repr(value) if isinstance(value, vba.VBAErrorValue) else value
