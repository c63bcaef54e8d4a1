"""The report: one HTML file with a page for a director, a page for the expert to sign, and the working."""
