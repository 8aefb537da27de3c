"""Several cases at once: a line list, with one exchanger to a row, or a folder of case files."""
