"""Questions with checked answers, and the screens that put them, for the quiz and the lesson."""
