"""What the site and the PDF share: each chapter and reference page as Sphinx reads it."""
