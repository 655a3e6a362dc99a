"""Running the model, and seeing which input is to blame."""
