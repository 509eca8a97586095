"""CSV, TSV and workbooks. A table is read only if one reading accounts for every row and column."""
