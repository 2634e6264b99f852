// The first page's table: its order and its filter.
