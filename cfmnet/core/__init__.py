"""What a model is: nodes, distributions, the network and errors."""
