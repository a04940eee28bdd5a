"""A message as a row, a field tree or JSON, for `show`, `sniff` and the HTML report."""
