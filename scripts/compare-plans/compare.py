#!/usr/bin/python3
"""Compares osmnet's plans with a SUMO scenario's own and with those of SUMO's tools.

usage: compare.py SCENARIO.sumocfg... --score-plan PATH --osmnet PATH -o DIR

Prints a Markdown table of the seconds that a trip loses, with 95% confidence
intervals over the seeds. Scores are kept in DIR by plan, so a second run
simulates only what has changed. Where osmnet exported the scenario from a
network SCENARIO.json, its plans are made for that; otherwise it imports the scenario.
"""
import argparse
import hashlib
import json
import os
import resource
import statistics
import subprocess
import sys
import xml.etree.ElementTree as ET
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from scipy.stats import t as student

SUMO_HOME = Path(os.environ.setdefault("SUMO_HOME", "/usr/share/sumo"))
LEAST_GREEN_S, LONGEST_ACTUATED_GREEN_S = 5.0, 50.0


def run(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed: {done.stderr[-2000:]}")
    return done.stdout


@dataclass
class Scenario:
    config: Path
    folder: Path
    osmnet: str

    def option(self, name: str) -> list[str]:
        element = ET.parse(self.config).find(f".//{name}")
        return [] if element is None else element.attrib["value"].split(",")

    def files(self, option: str) -> list[Path]:
        return [self.config.parent / name.strip() for name in self.option(option)]

    def is_built(self) -> bool:
        return self.config.with_suffix(".json").exists()

    def programs(self) -> list[ET.Element]:
        """Those in force: for each signal, the last loaded."""
        paths = self.files("net-file") + self.files("additional-files")
        return list({logic.attrib["id"]: logic for path in paths for logic in ET.parse(path).iter("tlLogic")}.values())

    def tool(self, name: str, plan: Path, *options: object) -> None:
        """SUMO's tools need routes, not trips."""
        routes, net = self.folder / "routes.rou.xml", self.files("net-file")[0]
        if not routes.exists():
            additional = ",".join(map(str, self.files("additional-files")))
            run("duarouter", "-n", net, "-r", ",".join(map(str, self.files("route-files"))), "-o", routes, "--skip-new-routes",
                "--ignore-errors", "-X", "never", "--xml-validation.net", "never", *(["-a", additional] if additional else []))
        run("/usr/bin/python3", SUMO_HOME / "tools" / name, "-n", net, "-r", routes, "-o", plan, *options)

    def adapt(self, plan: Path, *options: object) -> None:
        if self.is_built():
            # The tool takes the trips for an hour's. A longer headway makes up for a shorter period.
            period = max(float(trip.attrib["depart"]) for trip in ET.parse(self.files("route-files")[0]).iter("vehicle"))
            options += ("--saturation-headway", 2 * 3600 / min(period, 3600))
        self.tool("tlsCycleAdaptation.py", plan, "-b", (self.option("begin") or ["0"])[0], *options)

    def coordinate(self, plan: Path, programs: list[ET.Element]) -> None:
        for logic in programs:
            logic.set("programID", "coordinated")
        write(plan, programs)
        offsets_file = self.folder / "offsets.xml"
        self.tool("tlsCoordinator.py", offsets_file, "-a", plan)
        offsets = {logic.attrib["id"]: logic.attrib["offset"] for logic in ET.parse(offsets_file).iter("tlLogic")}
        for logic in programs:
            logic.set("offset", offsets.get(logic.attrib["id"], logic.get("offset", "0")))
        write(plan, programs)

    def adapt_and_coordinate(self, plan: Path) -> None:
        self.adapt(plan, "-u")
        self.coordinate(plan, list(ET.parse(plan).iter("tlLogic")))

    def actuate(self, plan: Path) -> None:
        programs = self.programs()
        for logic in programs:
            logic.attrib.update(type="actuated", programID="actuated")
            for phase in logic.iter("phase"):
                state, seconds = phase.attrib["state"], float(phase.attrib["duration"])
                if set(state) & set("Gg") and not set(state) & set("yYu"):
                    least = min(seconds, float(phase.get("minDur", LEAST_GREEN_S)))
                    phase.attrib.update(minDur=str(least), maxDur=str(max(seconds, LONGEST_ACTUATED_GREEN_S)))
        write(plan, programs)

    def optimize(self, plan: Path, command: str, *options: str) -> None:
        network, solution = self.config.with_suffix(".json"), plan.with_suffix(".json")
        if not self.is_built():
            network = self.folder / "network.json"
            run(self.osmnet, "import", self.config, "-o", network)
        run(self.osmnet, command, network, "-o", solution, *options)
        if self.is_built():
            exported = self.folder / "exported"
            run(self.osmnet, "export", network, solution, "--format", "sumo", "--duration", 1, "-o", exported)
            programs = ET.parse(exported / "network.net.xml").findall("tlLogic")
            for logic in programs:
                logic.set("programID", "plan")
            write(plan, programs)
        else:
            run(self.osmnet, "export", network, solution, "--format", "sumo-plan", "-o", plan)


def write(path: Path, programs: list[ET.Element]) -> None:
    root = ET.Element("additional")
    root.extend(programs)
    ET.ElementTree(root).write(path)


PLANS: dict[str, tuple[str, Callable[[Scenario, Path], None]]] = {
    "own": ("own plan", lambda s, plan: write(plan, [])),
    "coordinator": ("tlsCoordinator", lambda s, plan: s.coordinate(plan, s.programs())),
    "adaptation": ("tlsCycleAdaptation", Scenario.adapt),
    "both": ("both tools", Scenario.adapt_and_coordinate),
    "actuated": ("actuated", Scenario.actuate),
    "retime": ("`retime`", lambda s, plan: s.optimize(plan, "retime")),
    "loop": ("`--sumo-runs 50`", lambda s, plan: s.optimize(plan, "retime", "--sumo-runs", "50")),
    "refine": ("`--refine`", lambda s, plan: s.optimize(plan, "solve", "--refine")),
}


def judge(command: list[object], cpu_limit: int | None) -> str | None:
    """Returns the judge's verdict, or None if its run of SUMO reached the limit."""
    if cpu_limit is None:
        return run(*command)
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        return run("prlimit", f"--cpu={cpu_limit}", *command)
    except SystemExit:
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        if after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime < 0.95 * cpu_limit:
            raise
        return None


def score(args: argparse.Namespace, scenario: Scenario, name: str) -> str:
    plan = scenario.folder / f"{name}.add.xml"
    if name in ("retime", "refine") or not plan.exists():
        PLANS[name][1](scenario, plan)
    losses, teleports = [], 0
    for seed in args.seeds.split(","):
        digest = hashlib.sha256(ET.tostring(ET.parse(plan).getroot())).hexdigest()[:16]
        kept = scenario.folder / f"{digest}-{seed}-{args.scale}.score"
        if not kept.exists():
            # The judge checks that osmnet's plans are lawful, and takes the peers' as they are.
            unchecked = [] if name in ("retime", "loop", "refine") else ["--any-plan"]
            verdict = judge([args.score_plan, scenario.config, plan, "--seeds", seed, "--scale", args.scale, "--json", *unchecked], args.cpu_limit)
            if verdict is None:
                return "gridlock"
            kept.write_text(verdict)
        result = json.loads(kept.read_text())
        losses.append(result["time_loss_s"])
        teleports += result["teleports"]
    return interval(losses) + (f" ({teleports})" if args.teleports else "")


def interval(losses: list[float]) -> str:
    mean = statistics.mean(losses)
    if len(losses) < 2:
        return f"{mean:.0f}"
    return f"{mean:.0f} ± {student.ppf(0.975, len(losses) - 1) * statistics.stdev(losses) / len(losses) ** 0.5:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("configs", type=Path, nargs="+")
    parser.add_argument("--score-plan", required=True, help="the judge")
    parser.add_argument("--osmnet", default="osmnet")
    parser.add_argument("-o", dest="output", type=Path, required=True)
    parser.add_argument("--plans", default="own,coordinator,adaptation,both,actuated,retime,loop", help=f"of {', '.join(PLANS)}; default: %(default)s")
    parser.add_argument("--seeds", default="1,2,3,4,5")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the demand that the plans are scored on")
    parser.add_argument("--cpu-limit", type=int, metavar="SECONDS", help="call a run that needs more a gridlock")
    parser.add_argument("--teleports", action="store_true", help="add those of all runs, in brackets")
    args = parser.parse_args()
    names = args.plans.split(",")
    print("| Scenario | Signals | " + " | ".join(PLANS[name][0] for name in names) + " |")
    print("| --- |" + " ---: |" * (len(names) + 1))
    for config in args.configs:
        scenario = Scenario(config.resolve(), args.output.resolve() / config.stem, args.osmnet)
        scenario.folder.mkdir(parents=True, exist_ok=True)
        cells = [score(args, scenario, name) for name in names]
        print(f"| {config.stem} | {len(scenario.programs())} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
