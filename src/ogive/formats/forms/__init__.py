"""An expert’s form as a page or a workbook, and the files that come back."""
