' Arguments as plain values, so that Python never has to call back into Excel.
Option Explicit
Option Private Module

Private vast As Boolean

Public Function XlbValue(Optional ByVal argument As Variant) As Variant
    Dim area As Range
    If IsMissing(argument) Then
        XlbValue = Empty
    ElseIf Not IsObject(argument) Then
        XlbValue = argument
    ElseIf argument.Areas.Count > 1 Then
        XlbValue = CVErr(xlErrValue)
    Else
        Set area = Trimmed(argument)
        ' Python would refuse it, but Excel could run out of memory first.
        If CDbl(area.Rows.Count) * area.Columns.Count > {{most_cells}} Then vast = True Else XlbValue = WithDates(area)
    End If
End Function

' Whether a range has been left unread since this was last asked.
Public Function XlbMetVastRange() As Boolean
    XlbMetVastRange = vast
    vast = False
End Function

' Whole columns and rows end where the used range does. They keep their start, so rows stay aligned.
Private Function Trimmed(ByVal area As Range) As Range
    Dim used As Range, height As Long, breadth As Long
    height = area.Rows.Count
    breadth = area.Columns.Count
    If height = area.Worksheet.Rows.Count Or breadth = area.Worksheet.Columns.Count Then
        Set used = area.Worksheet.UsedRange
        If height = area.Worksheet.Rows.Count Then height = used.Row + used.Rows.Count - 1
        If breadth = area.Worksheet.Columns.Count Then breadth = used.Column + used.Columns.Count - 1
    End If
    Set Trimmed = area.Resize(height, breadth)
End Function

' Value2, which does not round currency, but with dates left as dates so that Python can refuse them.
Private Function WithDates(ByVal area As Range) As Variant
    Dim values As Variant, shown As Variant, r As Long, c As Long
    values = area.Value2
    ' Value overflows on a number too large for its date or currency format.
    On Error Resume Next
    shown = area.Value
    On Error GoTo 0
    If IsArray(shown) Then
        For c = 1 To UBound(shown, 2)
            For r = 1 To UBound(shown, 1)
                If VarType(shown(r, c)) = vbDate Then values(r, c) = shown(r, c)
            Next r
        Next c
    ElseIf VarType(shown) = vbDate Then
        values = shown
    End If
    WithDates = values
End Function
