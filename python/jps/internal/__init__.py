"""What JuPedSim's notebooks import from `jupedsim.internal`."""
