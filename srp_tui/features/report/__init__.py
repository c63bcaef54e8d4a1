"""The report: one HTML file with a page for a director, one for the expert to sign, and the calculation."""
