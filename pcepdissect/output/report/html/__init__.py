"""The parts of the HTML report, which `as_html` puts into the template in `page/`."""
