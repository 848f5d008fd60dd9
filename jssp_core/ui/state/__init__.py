"""What outlasts a run of a page's script: the server's state, each visitor's, and the work that they have under way."""
