"""Settings as rows: one table of symbols, and their readers and writers."""
