"""What the engine does about a fixpoint in which bounds rise a step at a time."""
