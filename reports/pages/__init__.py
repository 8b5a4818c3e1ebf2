"""Pages of HTML: each is one file, with its plots inside, and needs no network."""
