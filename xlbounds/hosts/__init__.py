"""The programs that can call the sheet functions. Each follows from the declarations in `sheet`."""
