"""The engine's one door, and the clients that ask it many questions."""
