"""Python in the reader's browser. ``worker`` runs there, and the rest puts it in the site."""
