"""One pass over a drawing's model space, which sorts its entities into pipes, symbols, texts and architecture."""
