"""The Learn page: one module a lesson, and in `pictures/` the JavaScript that draws it."""
