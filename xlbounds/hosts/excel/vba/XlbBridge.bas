' The link to Python: one process for all workbooks, and one call for each formula.
Option Explicit
Option Private Module

Private server As Object
Private starts As Long
Private startFailure As String

' What a wrapper returns: the function's result, with real error values in it.
Public Function XlbCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    If XlbMetVastRange() Then
        XlbCall = XlbWithErrors(functionName, {{too_many_cells}})
    Else
        XlbCall = XlbWithErrors(functionName, AskPython(functionName, arguments))
    End If
End Function

Public Sub XlbForgetFailure()
    startFailure = ""
End Sub

Private Function AskPython(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim attempt As Long, failed As Boolean, failure As String
    For attempt = 1 To 2
        ' A failed start is remembered, so that a thousand cells do not each wait for another.
        If server Is Nothing And startFailure = "" Then Connect
        If server Is Nothing Then
            AskPython = "#N/A xlbounds cannot start: " & startFailure & " Run doctor.cmd, then restart Excel."
            Exit Function
        End If
        ' No workbook is passed, since xlwings would look in it for code.
        On Error Resume Next
        AskPython = server.CallUDF("xlbounds.udfs", functionName, arguments)
        failed = (Err.Number <> 0)
        failure = Err.Description
        On Error GoTo 0
        If Not failed Then Exit Function
        If Not IsAlive() Then Set server = Nothing
    Next attempt
    AskPython = "#N/A Python failed twice on this formula: " & failure
End Function

Private Function IsAlive() As Boolean
    On Error Resume Next
    IsAlive = (server.CallUDF("xlbounds.udfs", "XLB_VERSION", Array()) <> "")
End Function

Private Sub Connect()
    Dim machine As XlbSystem, environment As String, message As Variant
    On Error GoTo failed
    Set machine = New XlbSystem
    ' An installation for all users comes first. ProgramW6432 is Program Files to a 32-bit Excel too.
    environment = InUse(machine, "ProgramW6432")
    If environment = "" Then environment = InUse(machine, "LOCALAPPDATA")
    If environment = "" Then
        startFailure = "it is not installed for this user."
    ElseIf Not machine.LoadDll(environment) Then
        startFailure = "the xlwings {{xlwings}} DLL in " & environment & " cannot be loaded."
    Else
        ' The DLL may go on looking for a dead Python that had the same command line, so each is numbered.
        starts = starts + 1
        Set server = machine.StartServer("""" & environment & "\Scripts\pythonw.exe"" " & {{serve}} & " " & starts)
    End If
    Exit Sub
failed:
    ' The second line holds Windows' own reason.
    message = Split(Replace(Err.Description, vbCr, "") & vbLf & vbLf, vbLf)
    startFailure = Trim$(message(0) & " " & message(1))
    If startFailure = "" Then startFailure = "Python did not answer."
End Sub

' The environment in use under the folder that this Windows variable names, or "".
Private Function InUse(ByVal machine As XlbSystem, ByVal variable As String) As String
    Dim home As String, environment As String
    home = machine.Folder(variable)
    If home = "" Then Exit Function
    environment = machine.FirstLine(home & "\{{home}}\{{pointer}}")
    If environment Like "env-#*" And Not environment Like "env-*[!0-9]*" Then InUse = home & "\{{home}}\" & environment
End Function
