"""The headings, labels and glossary that the views show, and the typesetting of formulas."""
