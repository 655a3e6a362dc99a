"""Making an input’s curve from experts’ judgements."""
