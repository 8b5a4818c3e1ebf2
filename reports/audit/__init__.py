"""The files that `qoracle vectors` and `qoracle audit` read and write."""
