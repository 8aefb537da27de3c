"""Tables as people and programs save them: their cells, and a stream's properties from them."""
