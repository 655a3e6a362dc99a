"""A process in SimPy, written by Ogive. It needs only SimPy and NumPy.

The process comes first, then the simulation, and then its inputs. They are the fitted curves, so
the intervals printed here show the runs' noise alone, and not what the data leave unknown.
"""

import heapq
import itertools
from collections import defaultdict

import numpy as np
import simpy

# THE PROCESS


class Team:
    """Servers with one line. A service is finished even if its server's shift ends."""

    def __init__(self, env, servers, by_priority):
        self.env, self.servers, self.by_priority = env, servers, by_priority
        self.line, self.busy, self.tickets = [], 0, itertools.count()
        if len(servers) > 1:
            env.process(self.change_shifts())

    def on_duty(self, time):
        if len(self.servers) == 1:
            return self.servers[0]
        return self.servers[int(time / HOUR + 1e-9) % len(self.servers)]

    def join(self, kind):
        """The event of the case's turn."""
        turn = self.env.event()
        rank = PRIORITY.index(kind) if self.by_priority else 0
        heapq.heappush(self.line, (rank, next(self.tickets), turn))
        self.admit()
        return turn

    def give_up(self, turn):
        self.line = sorted(place for place in self.line if place[2] is not turn)

    def release(self):
        # The case joins its next line before the server chooses whom to serve.
        self.busy -= 1
        self.env.timeout(0).callbacks.append(lambda _: self.admit())

    def admit(self):
        while self.line and self.busy < self.on_duty(self.env.now):
            self.busy += 1
            heapq.heappop(self.line)[2].succeed()

    def change_shifts(self):
        for hour in itertools.count(int(self.env.now / HOUR) + 1):
            yield self.env.timeout(hour * HOUR - self.env.now)
            self.admit()

    def time_on_duty(self, start, end):
        if len(self.servers) == 1:
            return self.servers[0] * (end - start) * OPEN_SHARE
        edges = np.clip(HOUR * np.arange(start // HOUR, end // HOUR + 2), start, end)
        return sum(self.on_duty(a) * (b - a) for a, b in itertools.pairwise(edges))


class Run:
    """One replication."""

    def __init__(self, seed):
        self.env = simpy.Environment(CLOCK_STARTS)
        self.inputs = Inputs(seed, UNIT)
        self.teams = {name: Team(self.env, **team) for name, team in TEAMS.items()}
        self.seen, self.services = defaultdict(list), defaultdict(list)
        self.start, self.end = CLOCK_STARTS, CLOCK_STARTS
        self.env.run(self.env.process(self.source()))

    def correlated_values(self):
        """A case's first values of the inputs that go together."""
        return {name: x for group in GROUPS for name, x in self.inputs[group]().items()}

    def draw(self, name, values):
        value = values.pop(name) if name in values else self.inputs[name]()
        return value if isinstance(value, str) else max(value, 0) * SCALES.get(name, 1)

    def follow(self, route):
        return route["to"] if "to" in route else self.inputs[route["by"]]()

    def source(self):
        """Cases before and after those that count only crowd them."""
        env, cases = self.env, []
        gaps = None if COUNTS_CASES else self.inputs[ARRIVALS]()
        if gaps:
            self.start, self.end = env.now + WARM_UP, env.now + WARM_UP + LENGTH
        for number in itertools.count(1):
            values = self.correlated_values()
            gap = next(gaps) * SCALES.get(ARRIVALS, 1) if gaps else self.draw(ARRIVALS, values)
            reached = env.now + gap - CLOCK_STARTS if gaps else number
            if reached > LENGTH + 2 * WARM_UP:
                break
            yield env.timeout(gap)
            if COUNTS_CASES and reached <= WARM_UP:
                self.start = env.now
            if COUNTS_CASES and reached <= WARM_UP + LENGTH:
                self.end = env.now
            for _ in range(round(self.draw(BATCH_SIZE, {})) if BATCH_SIZE else 1):
                cases.append(env.process(self.case(values, WARM_UP < reached <= WARM_UP + LENGTH)))
                values = self.correlated_values()
        yield env.all_of(cases)

    def case(self, values, counts):
        env, arrived = self.env, self.env.now
        seen = self.seen if counts else defaultdict(list)
        kind = self.draw(CLASS_MIX, values) if CLASS_MIX else ""
        name, gave_up = self.follow(CLASS_ENTRIES.get(kind, ENTRY)), False
        while name != LEAVES:
            station = STATIONS[name] | STATIONS[name].get("classes", {}).get(kind, {})
            team, joined = self.teams.get(station.get("team")), env.now
            if team:
                gave_up = yield from self.wait(team, kind, station.get("patience"), values)
                record(seen, f"wait at {name}", kind, env.now - joined)
                if gave_up:
                    break
            time = self.draw(station["time"], values)
            self.services[name].append((env.now, env.now + time))
            yield env.timeout(time)
            if team:
                team.release()
            name = self.follow(station["next"])
        record(seen, "mean time in system", kind, env.now - arrived)
        seen["share who give up"].append(gave_up)

    def wait(self, team, kind, patience, values):
        """Returns whether the case gave up."""
        turn = team.join(kind)
        yield turn | self.env.timeout(self.draw(patience, values)) if patience else turn
        if not turn.triggered:
            team.give_up(turn)
        return not turn.triggered

    def outputs(self):
        found = {name: np.mean(values) for name, values in sorted(self.seen.items())}
        stays = self.seen["mean time in system"] or [0]
        found["90th percentile of time in system"] = np.quantile(
            stays, 0.9, method="median_unbiased"
        )
        for name, spells in self.services.items():
            if team := self.teams.get(STATIONS[name].get("team")):
                work = np.diff(np.clip(spells, self.start, self.end)).sum()
                found[f"utilisation at {name}"] = work / team.time_on_duty(self.start, self.end)
        return found


def record(seen, output, kind, value):
    seen[output].append(value)
    if kind:
        seen[f"{output}, class {kind}"].append(value)


def main(replications=30):
    results = defaultdict(list)
    for seed in range(replications):
        for name, value in Run(seed).outputs().items():
            results[name].append(value)
    for name, values in results.items():
        error = np.std(values, ddof=1) / np.sqrt(len(values)) if len(values) > 1 else np.nan
        print(f"{name}: {np.mean(values):.4g} +/- {2 * error:.2g}")


# THE INPUTS


if __name__ == "__main__":
    main()
