"""Past inspections, each with its ship as it stood the day before: what a back-test works on."""
