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

' As a workbook opens: no dialog, and no question about saving when it closes.
Public Sub XlbRepairOnOpening(ByVal book As Object)
    Dim wasSaved As Boolean, targets As Collection
    On Error Resume Next
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    XlbRepairLinks book
    Set targets = OurFormulas(book)
    If MayBeUnresolved(targets) Then ReenterAll targets
    book.Saved = wasSaved
End Sub

' For users (Alt+F8): enter again each xlbounds formula of the active workbook.
Public Sub XlbReenterFormulas()
    Dim targets As Collection, entered As Long
    If ActiveWorkbook Is Nothing Then Exit Sub
    XlbForgetFailure
    XlbRepairLinks ActiveWorkbook
    Set targets = OurFormulas(ActiveWorkbook)
    entered = ReenterAll(targets)
    MsgBox "Formulas entered again: " & entered & ". Refused by Excel: " & (targets.Count - entered) & ". Protected sheets must be unprotected first.", vbInformation, "xlbounds"
End Sub

' Formulas are read a block at a time, since this runs for every workbook that opens.
Private Function OurFormulas(ByVal book As Object) As Collection
    Dim sheet As Object, filled As Object, block As Object, texts As Variant, r As Long, c As Long, found As Collection
    Set found = New Collection
    For Each sheet In book.Worksheets
        Set filled = Nothing
        ' SpecialCells raises an error when it finds none.
        On Error Resume Next
        Set filled = sheet.Cells.SpecialCells(xlCellTypeFormulas)
        On Error GoTo 0
        If Not filled Is Nothing Then
            For Each block In filled.Areas
                texts = block.Formula
                If IsArray(texts) Then
                    For c = 1 To UBound(texts, 2)
                        For r = 1 To UBound(texts, 1)
                            If CallsUs(texts(r, c)) Then AddOnce found, block.Cells(r, c)
                        Next r
                    Next c
                ElseIf CallsUs(texts) Then
                    AddOnce found, block
                End If
            Next block
        End If
    Next sheet
    Set OurFormulas = found
End Function

' An array formula is entered once, by its first cell.
Private Sub AddOnce(ByVal found As Collection, ByVal target As Object)
    If target.HasArray Then
        If target.CurrentArray.Cells(1, 1).Address <> target.Address Then Exit Sub
    End If
    found.Add target
End Sub

Private Function CallsUs(ByVal text As Variant) As Boolean
    If VarType(text) <> vbString Then Exit Function
    ' Each of our names has an underscore, and most formulas have none.
    If InStr(text, "_") > 0 Then CallsUs = CallsAny(text, "{{names}}")
End Function

Private Function CallsAny(ByVal text As String, ByVal functionNames As String) As Boolean
    Dim functionName As Variant
    text = UCase$(text)
    For Each functionName In Split(functionNames, " ")
        If InStr(text, functionName & "(") > 0 Then
            If text Like "*[!A-Z0-9_]" & functionName & "(*" Then CallsAny = True
        End If
    Next functionName
End Function

' An unresolved call shows #NAME?, or has Excel's mark on it, or is in a formula that could hide the error.
Private Function MayBeUnresolved(ByVal targets As Collection) As Boolean
    Dim target As Object
    For Each target In targets
        If IsError(target.Value2) Then MayBeUnresolved = (CStr(target.Value2) = CStr(CVErr(xlErrName)))
        If InStr(target.Formula, "_xludf.") > 0 Then MayBeUnresolved = True
        If CallsAny(target.Formula, "IFERROR ISERROR ISERR ISNUMBER ISTEXT ISNA TYPE COUNT COUNTA AGGREGATE") Then MayBeUnresolved = True
        If MayBeUnresolved Then Exit Function
    Next target
End Function

' How many Excel accepted. The workbook's own macros are not set off, and it recalculates once, at the end.
Private Function ReenterAll(ByVal targets As Collection) As Long
    Dim target As Object, mode As Long, hadEvents As Boolean, entered As Long
    On Error Resume Next
    hadEvents = Application.EnableEvents
    mode = Application.Calculation
    Application.EnableEvents = False
    Application.Calculation = xlCalculationManual
    For Each target In targets
        If Reentered(target) Then entered = entered + 1
    Next target
    Application.Calculation = mode
    Application.EnableEvents = hadEvents
    ReenterAll = entered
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
