"""The few problems behind a plant's alarm load, each with its cause and the evidence for it."""
