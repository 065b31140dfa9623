"""Draw a Trace or a Result. No algorithm lives here."""
