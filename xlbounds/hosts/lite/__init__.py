"""xlwings Lite: Excel on a Mac, on the web, and on PCs with no Python. All of xlbounds goes in one file."""
