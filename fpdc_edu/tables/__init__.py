"""Read your own table as you saved it, and write the results beside its rows.

`reader.py` runs the stages, each of which imports only those before it:

1. source: `decoding`, `delimited`, `workbook`, `arff` and `frames` give cells;
2. layout: `header` and `layout` find the table among them;
3. values: `values` reads a column as numbers or as categories;
4. columns: `columns` says what each is, and `selection` which are clustered;
5. rows: `rows` says which are clustered.
"""

from fpdc_edu.tables.errors import TableError, TableWarning
from fpdc_edu.tables.reader import read_table
from fpdc_edu.tables.results import write_results

__all__ = ["TableError", "TableWarning", "read_table", "write_results"]
