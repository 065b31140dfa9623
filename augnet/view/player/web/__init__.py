"""The page's markup, styles and JavaScript."""
