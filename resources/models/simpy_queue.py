"""A queue in SimPy, for a project with inputs named “time between arrivals” and “service time”."""

import simpy


def model(inputs, rng):
    clock = simpy.Environment()
    desk = simpy.Resource(clock, capacity=round(inputs.decisions.get("servers", 1)))
    drawn, waits = inputs.sample(500), []

    def customer(service_time):
        arrived = clock.now
        with desk.request() as turn:
            yield turn
            waits.append(clock.now - arrived)
            yield clock.timeout(service_time)

    def door():
        for gap, service_time in zip(
            drawn["time between arrivals"], drawn["service time"], strict=True
        ):
            yield clock.timeout(gap)
            clock.process(customer(service_time))

    clock.process(door())
    clock.run()
    return {"mean wait": sum(waits) / len(waits)}
