"""Results in; HTML, XLSX, CSV and JSON out. None of this is public Python."""
