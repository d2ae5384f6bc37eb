"""Backups: one archive of the database and of the files and keys in the home."""
