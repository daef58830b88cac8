' Everything that touches Windows. It is a class because a cell can call any function of a
' standard module, even a private one, and no workbook may choose a DLL or a command.
Option Explicit

#If Win64 Then
Private Const DLL_NAME As String = "xlwings64-{{xlwings}}.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{{xlwings}}.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal activationMode As Long) As Long
#Else
Private Const DLL_NAME As String = "xlwings32-{{xlwings}}.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{{xlwings}}.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal activationMode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
Private Declare PtrSafe Function GetEnvironmentVariableW Lib "kernel32" (ByVal variable As LongPtr, ByVal buffer As LongPtr, ByVal size As Long) As Long
Private Declare PtrSafe Function GetShortPathNameW Lib "kernel32" (ByVal longPath As LongPtr, ByVal buffer As LongPtr, ByVal size As Long) As Long

' The folder that a Windows variable names. The DLL and VBA's Open take ANSI strings, so this
' is the folder's short name, which has no accents, wherever the disk keeps one.
Public Function Folder(ByVal variable As String) As String
    Dim longPath As String, shortPath As String, size As Long
    longPath = String$(1024, 0)
    size = GetEnvironmentVariableW(StrPtr(variable), StrPtr(longPath), 1024)
    If size = 0 Or size >= 1024 Then Exit Function
    longPath = Left$(longPath, size)
    shortPath = String$(1024, 0)
    size = GetShortPathNameW(StrPtr(longPath), StrPtr(shortPath), 1024)
    If size > 0 And size < 1024 Then Folder = Left$(shortPath, size) Else Folder = longPath
End Function

' The first line of a file, or "" if it cannot be read.
Public Function FirstLine(ByVal filePath As String) As String
    Dim handle As Integer, content As String
    On Error Resume Next
    handle = FreeFile
    Open filePath For Input As #handle
    Line Input #handle, content
    Close #handle
    FirstLine = content
End Function

' Once the DLL is loaded by its path, the Declare above finds it by its name.
Public Function LoadDll(ByVal environment As String) As Boolean
    Dim dllPath As String
    dllPath = environment & "\" & DLL_NAME
    LoadDll = (LoadLibraryW(StrPtr(dllPath)) <> 0)
End Function

' xlwings' COM server, which the DLL starts unless it is running. Raises the DLL's message on failure.
Public Function StartServer(ByVal commandLine As String) As Object
    Dim result As Variant
    If XLPyDLLActivateAuto(result, commandLine, 1) <> 0 Then Err.Raise vbObjectError + 1, "xlbounds", CStr(result)
    Set StartServer = result
End Function
