"""A class's answers in a spreadsheet, to the same spreadsheet with a verdict on each row."""
