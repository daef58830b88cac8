' Python sends an error as the text "#NUM! the reason". Here it becomes a real error value,
' and the reason is kept for XLB_WHY.
Option Explicit
Option Private Module

' For each cell with an error: the reply, the function, and its other calls in the formula that may yet succeed.
Private replies As Collection

Public Function XlbWithErrors(ByVal functionName As String, ByVal reply As Variant) As Variant
    Dim texts As Variant, result() As Variant, r As Long, c As Long
    If FirstError(reply) = "" Then
        Succeeded functionName
        XlbWithErrors = reply
    ElseIf IsArray(reply) Then
        texts = AsRows(reply)
        Remember functionName, texts
        ReDim result(LBound(texts, 1) To UBound(texts, 1), LBound(texts, 2) To UBound(texts, 2))
        For r = LBound(texts, 1) To UBound(texts, 1)
            For c = LBound(texts, 2) To UBound(texts, 2)
                If IsErrorText(texts(r, c)) Then result(r, c) = ErrorOf(texts(r, c)) Else result(r, c) = texts(r, c)
            Next c
        Next r
        XlbWithErrors = result
    Else
        Remember functionName, reply
        XlbWithErrors = ErrorOf(reply)
    End If
End Function

Public Function XlbReason(ByVal target As Object) As String
    Dim anchor As Object, record As Variant, reply As Variant, message As String
    If Not IsError(target.Value2) Then Exit Function
    Set anchor = target
    ' Any of these steps may fail: old Excel has no spills, and the cell may have no reply on record.
    On Error Resume Next
    Set anchor = target.SpillParent
    If anchor Is Nothing Then Set anchor = target
    If target.HasArray Then Set anchor = target.CurrentArray.Cells(1, 1)
    record = replies(KeyOf(anchor))
    reply = record(0)
    message = reply(LBound(reply, 1) + target.Row - anchor.Row, LBound(reply, 2) + target.Column - anchor.Column)
    On Error GoTo 0
    If Not IsErrorText(message) Then message = FirstError(reply)
    XlbReason = "No xlbounds function has given this error since the cell was last moved or opened. Press Ctrl+Alt+F9, or look at the cells that it reads."
    If message = "" Then Exit Function
    If CStr(ErrorOf(message)) = CStr(target.Value2) Then XlbReason = Mid$(message, InStr(message, " ") + 1)
End Function

Private Sub Remember(ByVal functionName As String, ByVal reply As Variant)
    Dim key As String, record As Variant
    If replies Is Nothing Then Set replies = New Collection
    ' The caller is no cell when a macro calls, and the key may be new.
    On Error Resume Next
    key = KeyOf(Application.Caller.Cells(1, 1))
    If key = "" Then Exit Sub
    record = replies(key)
    If IsArray(record) Then
        ' Of nested calls, the inner one has the reason. The outer one only passes its error on.
        If record(1) <> functionName And InStr(FirstError(reply), " holds the error #") > 0 Then Exit Sub
        replies.Remove key
    End If
    replies.Add Array(reply, functionName, UBound(Split(UCase$(key), functionName & "(")) - 1), key
End Sub

' A reason is dropped once every call of its function in the formula has succeeded.
Private Sub Succeeded(ByVal functionName As String)
    Dim key As String, record As Variant
    If replies Is Nothing Then Exit Sub
    If replies.Count = 0 Then Exit Sub
    On Error Resume Next
    key = KeyOf(Application.Caller.Cells(1, 1))
    record = replies(key)
    If Not IsArray(record) Then Exit Sub
    If record(1) <> functionName Then Exit Sub
    replies.Remove key
    If record(2) > 0 Then replies.Add Array(record(0), functionName, record(2) - 1), key
End Sub

' With the formula in the key, a reason never outlives the formula that it explains.
Private Function KeyOf(ByVal target As Object) As String
    KeyOf = target.Worksheet.Parent.Name & "|" & target.Worksheet.Name & "|" & target.Address & "|" & target.Formula
End Function

Private Function IsErrorText(ByVal item As Variant) As Boolean
    If VarType(item) = vbString Then IsErrorText = (Left$(item, 1) = "#")
End Function

Private Function FirstError(ByVal reply As Variant) As String
    Dim item As Variant
    If Not IsArray(reply) Then reply = Array(reply)
    For Each item In reply
        If IsErrorText(item) Then
            FirstError = item
            Exit Function
        End If
    Next item
End Function

' xlwings returns a single row with one dimension.
Private Function AsRows(ByVal reply As Variant) As Variant
    Dim oneRow() As Variant, c As Long, last As Long
    last = -1
    On Error Resume Next
    last = UBound(reply, 2)
    On Error GoTo 0
    If last >= 0 Then
        AsRows = reply
        Exit Function
    End If
    ReDim oneRow(0 To 0, LBound(reply) To UBound(reply))
    For c = LBound(reply) To UBound(reply)
        oneRow(0, c) = reply(c)
    Next c
    AsRows = oneRow
End Function

Private Function ErrorOf(ByVal message As String) As Variant
    Select Case Split(message, " ")(0)
{{error_cases}}
        Case Else: ErrorOf = CVErr(xlErrValue)
    End Select
End Function
