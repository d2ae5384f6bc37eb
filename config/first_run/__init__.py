"""Setting up a new home in the browser, from a link that `serve` prints."""
