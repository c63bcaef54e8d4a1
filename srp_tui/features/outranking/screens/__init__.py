"""The second opinion in the app: its menu, its questions and its verdicts."""
