"""A model for Ogive. Edit `model`, save this file, and press “Try one run”."""


def model(inputs, rng):
    """One replication. Return a number, or a dictionary of numbers by name.

    inputs.sample(n)        n values of every input, by name, correlated as in the project
    inputs.rows()           the same, one value of each at a time, without end
    inputs.arrivals(name)   one cycle of an arrival process's times
    inputs.decisions        the decision parameters, by name
    rng                     a numpy Generator, for any other randomness
    """
    values = inputs.sample(100)
    return {"mean of the sum": sum(column.mean() for column in values.values() if len(column))}
