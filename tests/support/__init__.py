import os

os.environ.setdefault("TEXTUAL_FPS", "500")  # As the app sets it, before Textual is imported.
