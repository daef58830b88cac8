' The link to Python: one process for all workbooks, and one call for each formula.
Option Explicit
Option Private Module

Private server As Object
Private startFailure As String

' What a wrapper returns: the function's result, with real error values in it.
Public Function XlbCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    XlbCall = XlbWithErrors(AskPython(functionName, arguments))
End Function

Public Sub XlbForgetFailure()
    startFailure = ""
    Set server = Nothing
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
        ' Python may have died. Connecting again restarts it if so.
        Set server = Nothing
    Next attempt
    AskPython = "#N/A Python failed twice on this formula: " & failure
End Function

Private Sub Connect()
    Dim machine As XlbSystem, home As String, environment As String
    On Error GoTo failed
    Set machine = New XlbSystem
    home = machine.LocalAppData()
    If home <> "" Then environment = machine.FirstLine(home & "\{{home}}\{{pointer}}")
    If Not environment Like "env-#*" Or environment Like "env-*[!0-9]*" Then
        startFailure = "it is not installed for this user."
        Exit Sub
    End If
    environment = home & "\{{home}}\" & environment
    If Not machine.LoadDll(environment) Then
        startFailure = "the xlwings {{xlwings}} DLL in " & environment & " cannot be loaded."
        Exit Sub
    End If
    ' -I keeps the current folder, which may be a workbook's, off Python's path.
    Set server = machine.StartServer("""" & environment & "\Scripts\pythonw.exe"" -I -c ""import xlbounds.udfs, xlwings; xlwings.serve('$(CLSID)')""")
    Exit Sub
failed:
    startFailure = Split(Err.Description & vbLf, vbLf)(0)
    If startFailure = "" Then startFailure = "Python did not answer."
End Sub
