"""The `auto` search: several kinds of search take turns on one engine and its clauses."""
