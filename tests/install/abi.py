"""Fails if anything in abi_baseline.txt has been removed or changed. Additions pass.

usage: abi.py [--add] GENERATED_FOLDER LIST_NAMES LIBRKLCOND [LIBRKLCOND_MPI]
--add records the additions, after which they too are kept for ever.
"""
import pathlib
import re
import subprocess
import sys

BASELINE = pathlib.Path(__file__).resolve().with_name("abi_baseline.txt")
CAPI = BASELINE.parents[2] / "capi"
SOURCES = ("include/rklcond.h", "include/rklcond_mpi.h", "include/rklcond_transport.h",
           "fortran/f77.c", "src/adapter.h")
GENERATED = ("rklcond_f77_calls.h", "rklcond_f77_mpi_calls.h")


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def types(parameters):
    """A parameter list without its names, which are free to change."""
    if parameters.strip() == "void":
        return "void"
    each = (re.sub(r"\w+(\[\d*\])?$", r"\1", p.strip()).strip() for p in parameters.split(","))
    return ", ".join(each)


def declared(source):
    source = re.sub(r"/\*.*?\*/", "", source, flags=re.DOTALL)
    constants = re.findall(r"#define (RKLC_\w+) +(.*\S)", source)
    facts = {f"constant {name} = {value}" for name, value in constants if name != "RKLC_API"}
    source = " ".join(re.sub(r"^#.*", "", source, flags=re.MULTILINE).split())
    for head, parameters in re.findall(r"RKLC_API ([^(]+)\(([^)]*)\)", source):
        facts.add(f"function {head}({types(parameters)})")
    for head, parameters in re.findall(r"typedef (\w+ \(\*\w+\))\(([^)]*)\)", source):
        facts.add(f"callback {head}({types(parameters)})")
    for members, name in re.findall(r"typedef struct \{([^}]*)\} (rklc_\w+);", source):
        members = re.sub(r"\)\(([^)]*)\)", lambda found: f")({types(found[1])})", members)
        facts.add(f"struct {name} {{{members}}}")
    return facts


def named(listing):
    facts = set()
    for line in listing.splitlines():
        kind, name, *valid = line.split(" ", 2)
        facts.add(f"{kind} {name}")
        if valid and re.fullmatch(r"\w+((, |\|| or )\w+)+", valid[0]):
            facts.update(f"choice {name} = {v}" for v in re.split(r", |\|| or ", valid[0]))
    return facts


def exported(library):
    symbols = output("nm", "-D", "--defined-only", library).splitlines()
    soname = re.search(r"SONAME\s+(\S+)", output("objdump", "-p", library))[1]
    return {f"symbol {soname} {line.split()[-1]}" for line in symbols}


def gather(generated, list_names, *libraries):
    """The text of the sources, the listing of names, and the exported symbols."""
    paths = [CAPI / name for name in SOURCES] + [pathlib.Path(generated, n) for n in GENERATED]
    source = "\n".join(path.read_text() for path in paths)
    return source, output(list_names), set().union(*map(exported, libraries))


def facts(source, listing, symbols):
    return declared(source) | named(listing) | symbols


def lost(present, with_mpi):
    baseline = set(BASELINE.read_text().splitlines())
    return sorted(fact for fact in baseline - present if with_mpi or "librklcond_mpi" not in fact)


def main(arguments):
    add = arguments[0] == "--add"
    programs = arguments[add:]
    present = facts(*gather(*programs))
    gone = lost(present, with_mpi=len(programs) > 3)
    for fact in gone:
        print("removed or changed:", fact)
    baseline = set(BASELINE.read_text().splitlines())
    for fact in sorted(present - baseline):
        print("added:" if add else "new (build the target abi_baseline to record it):", fact)
    if add and not gone:
        BASELINE.write_text("".join(fact + "\n" for fact in sorted(baseline | present)))
    return 1 if gone else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
