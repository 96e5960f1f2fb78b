"""Fuzz each reader of tables, under a cap on memory: python packaging/launch.py python tests/fuzz/run.py

A file that draws a new message is kept, to be damaged further. One that gives a traceback, hangs or runs out of
memory is saved, with its command. The caps need Linux.
"""

import argparse
import os
import random
import re
import resource
import signal
import sys
import tempfile
import time
import warnings
from collections import Counter
from contextlib import suppress
from pathlib import Path

MEMORY_BYTES = 2 << 30
HANG_CPU_S = 10
LARGEST_KEPT_BYTES = 20_000
FAULTS = ("hang", "traceback", "out of memory")


class Hang(Exception):
    pass


def stop_it(*_):
    raise Hang


def fuzz(form, files, cpu_s, dice, folder):
    """How many files ended in each way."""
    from fuzz.damage import command_for, damaged, tried

    kept, messages, faults, ends = list(files), set(), set(), Counter()
    end_s = time.process_time() + cpu_s
    while (start_s := time.process_time()) < end_s:
        data = damaged(dice.choice(dice.choice([files, kept])), dice)
        command = command_for(form, data, folder, dice)
        signal.setitimer(signal.ITIMER_PROF, HANG_CPU_S)
        status, told = tried(command)
        signal.setitimer(signal.ITIMER_PROF, 0)
        # The clock is read too, since a reader may take the interruption for one more kind of damage.
        is_hung = time.process_time() - start_s > 0.9 * HANG_CPU_S
        end = "hang" if is_hung else {0: "read", 1: "read in part", 2: "refused"}.get(status, "traceback")
        end = "out of memory" if re.search("not enough memory|MemoryError", told) else end
        ends[end] += 1
        if end in FAULTS:
            if (place := (end, *re.findall(r'File ".*', told)[-1:])) not in faults:
                faults.add(place)
                (saved := folder / f"{form}-{len(faults)}").write_bytes(data)
                print(f"{end}: {saved}: {' '.join(command[2:])}\n{told[-1200:]}", flush=True)
        elif len(data) < LARGEST_KEPT_BYTES and (new := set(re.sub(r"'.*'|\d+", "", told).splitlines()) - messages):
            messages |= new
            kept.append(data)
    return ends


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formats", nargs="*", help="only these")
    parser.add_argument("--cpu-s", type=float, default=180, help="the time for each format")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--files", nargs="*", type=Path, default=[], help="more files to start from")
    options = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="armillary-fuzz-"))
    os.environ |= {"ARMILLARY_HOME": str(folder), "OPENBLAS_NUM_THREADS": "1"}
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    signal.signal(signal.SIGPROF, stop_it)
    warnings.simplefilter("error", RuntimeWarning)  # A user would see such a warning as a piece of a traceback.
    sys.path.insert(0, str(Path(__file__).parents[1]))

    from armillary.model import InputError
    from armillary.model.tables import open_table
    from fuzz.samples import sound_files

    files, is_sound = sound_files(), True
    for path in options.files:
        with suppress(InputError):
            files[open_table(path).format].append(path.read_bytes())
    for form in options.formats or files:
        ends = fuzz(form, files[form], options.cpu_s, random.Random(f"{form} {options.seed}"), folder)
        print(f"{form}: {ends.total():,} files,", ", ".join(f"{n:,} {end}" for end, n in ends.items()), flush=True)
        is_sound &= ends.keys().isdisjoint(FAULTS)
    print(f"Most memory in use: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    return 0 if is_sound else 1


if __name__ == "__main__":
    sys.exit(main())
