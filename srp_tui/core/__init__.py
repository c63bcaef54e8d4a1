"""The method: frozen records and pure functions over exact fractions."""
