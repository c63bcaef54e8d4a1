"""`python -m srp_tui` is `srp-tui`."""

from srp_tui.cli.main import main

main()
