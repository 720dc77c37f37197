"""The operational models. Each has a class for itself, one for a new agent, and one for a live agent's values."""
