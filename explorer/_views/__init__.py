"""The parts of the page. Each reads the state and sets its parameters; none knows another."""
