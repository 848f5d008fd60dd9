"""Files in and out. `reader` takes bytes through the subfolders to a shop, and `writing` goes the other way."""
