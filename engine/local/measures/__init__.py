"""How far each kind of global is from holding, and what it defines."""
