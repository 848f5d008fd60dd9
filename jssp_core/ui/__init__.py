"""The dashboard. Data goes from `state` through `widgets` to `pages`, and `frame` surrounds each page."""
