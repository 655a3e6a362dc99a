"""A queue in SimPy, fed by the project’s inputs."""

import simpy

# Arrivals are an input of the times between them, an arrival process, or None for Poisson ones.
ARRIVALS, SERVICE = "time between arrivals", "service time"


def customers(inputs, rng):
    """The times between arrivals and the service times, which must be in the same unit."""
    if ARRIVALS in inputs.distributions:
        drawn = inputs.sample(500)
        return drawn[ARRIVALS], drawn[SERVICE]
    if ARRIVALS is None:
        services = inputs.sample(500)[SERVICE]
        return rng.exponential(abs(services.mean()) / 0.8, 500), services
    times = inputs.arrivals(ARRIVALS)
    return [0, *(times[1:] - times[:-1])], inputs.sample(max(len(times), 1))[SERVICE]


def model(inputs, rng):
    clock = simpy.Environment()
    desk = simpy.Resource(clock, capacity=round(inputs.decisions.get("servers", 1)))
    waits = []

    def customer(service_time):
        arrived = clock.now
        with desk.request() as turn:
            yield turn
            waits.append(clock.now - arrived)
            yield clock.timeout(service_time)

    def door():
        for gap, service_time in zip(*customers(inputs, rng), strict=True):
            yield clock.timeout(max(gap, 0))
            clock.process(customer(max(service_time, 0)))

    clock.process(door())
    clock.run()
    return {"mean wait": sum(waits) / len(waits)}
