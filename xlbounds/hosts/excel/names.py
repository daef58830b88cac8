"""What the add-in's VBA and the installer must agree on."""

HOME, POINTER, ADDIN = "xlbounds", "current.txt", "xlbounds.xlam"
# pythonw's arguments. -I keeps the current folder, which may be a workbook's, off Python's path.
SERVE = """-I -c "import xlbounds.udfs, xlwings; xlwings.serve('$(CLSID)')\""""
