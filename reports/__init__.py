"""Results in; HTML, PDF, XLSX, CSV and JSON out. None of this is public Python."""
