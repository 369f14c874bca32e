"""One module for each page's layout."""
