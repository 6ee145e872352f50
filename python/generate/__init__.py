"""Makes Python's words and the documents' schema from the tool's description of the language."""
