' Mending workbooks that were saved on another machine, or opened without the add-in.
Option Explicit

' Excel saves a call to an add-in as a link to that add-in's path, which differs for each user.
Public Sub XlbRepairLinks(ByVal book As Object)
    Dim links As Variant, link As Variant, fileName As String
    ' A protected or shared workbook may refuse; it must still open without a dialog.
    On Error Resume Next
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        fileName = Mid$(link, InStrRev(Replace(link, "/", "\"), "\") + 1)
        If LCase$(fileName) = "{{addin}}" And LCase$(link) <> LCase$(ThisWorkbook.FullName) Then
            book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
        End If
    Next link
End Sub

' For users (Alt+F8): enter again each xlbounds formula of the active workbook that shows #NAME?.
Public Sub XlbReenterFormulas()
    Dim sheet As Object, broken As Object, target As Object, entered As Long, refused As Long
    If ActiveWorkbook Is Nothing Then Exit Sub
    XlbForgetFailure
    XlbRepairLinks ActiveWorkbook
    For Each sheet In ActiveWorkbook.Worksheets
        Set broken = Nothing
        ' SpecialCells raises an error when it finds none.
        On Error Resume Next
        Set broken = sheet.Cells.SpecialCells(xlCellTypeFormulas, xlErrors)
        On Error GoTo 0
        If Not broken Is Nothing Then
            For Each target In broken.Cells
                If NeedsEntering(target) Then
                    If Reentered(target) Then entered = entered + 1 Else refused = refused + 1
                End If
            Next target
        End If
    Next sheet
    MsgBox "Formulas entered again: " & entered & ". Refused by Excel (protected or too long): " & refused & ".", vbInformation, "xlbounds"
End Sub

Private Function NeedsEntering(ByVal target As Object) As Boolean
    Dim functionName As Variant
    If Not IsError(target.Value2) Then Exit Function
    If CStr(target.Value2) <> CStr(CVErr(xlErrName)) Then Exit Function
    For Each functionName In Split("{{names}}", " ")
        If InStr(1, target.Formula, functionName & "(", vbTextCompare) > 0 Then NeedsEntering = True
    Next functionName
End Function

Private Function Reentered(ByVal target As Object) As Boolean
    On Error Resume Next
    If target.HasArray Then
        target.CurrentArray.FormulaArray = Replace(target.FormulaArray, "_xludf.", "")
    Else
        target.Formula2 = Replace(target.Formula2, "_xludf.", "")
        ' Excel before 2021 has no Formula2.
        If Err.Number = 438 Then
            Err.Clear
            target.Formula = Replace(target.Formula, "_xludf.", "")
        End If
    End If
    Reentered = (Err.Number = 0)
End Function
