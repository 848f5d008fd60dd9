"""Each page's own parts. The scripts in the project's `pages/` folder list them."""
