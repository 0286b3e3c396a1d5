"""The panel: running it, and answering its questions."""
