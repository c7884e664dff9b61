"""The questions that can be asked, one module or folder each. `table.py` lists them."""
