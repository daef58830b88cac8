Option Explicit

Private WithEvents host As Application

Private Sub Workbook_Open()
    Dim book As Workbook
    Set host = Application
    For Each book In Application.Workbooks
        XlbRepairOnOpening book
    Next book
    ' MacroOptions refuses to edit a hidden workbook. Help is a nicety, so it may fail quietly.
    On Error Resume Next
    Application.ScreenUpdating = False
    ThisWorkbook.IsAddin = False
    XlbDescribeFunctions
    ThisWorkbook.IsAddin = True
    ThisWorkbook.Saved = True
    Application.ScreenUpdating = True
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    XlbRepairOnOpening Wb
End Sub
