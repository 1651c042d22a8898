"""Set the course up in a private environment, and run it.

    python start.py [FOLDER] [OPTIONS]   open the lessons in JupyterLab
    python start.py present [LESSON]     show the figures in a lecture
    python start.py sheet --seed TEXT --out FOLDER
    python start.py test [OPTIONS]       run all the tests
    python start.py refresh [LESSON]     run the notebooks again and store them clean

It needs only Python 3.11 or later, and a network the first time.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENV = ROOT / ".course-env"
PYTHON = ENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def fingerprint() -> str:
    """Changes when the environment must be made again: new pins, or a moved checkout."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    return hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()


def is_ready(part: str) -> bool:
    stamp = ENV / f"{part}.ready"
    return PYTHON.exists() and stamp.exists() and stamp.read_text() == fingerprint()


def install(part: str, target: str, *options: str) -> None:
    command = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", *options]
    if subprocess.call([*command, "-c", "constraints.txt", "-e", target], cwd=ROOT):
        sys.exit("The install failed: see above. Check the network, then run this again.")
    # Written last, so that an interrupted install is never taken for a finished one.
    (ENV / f"{part}.ready").write_text(fingerprint())


def set_up(for_tests: bool) -> None:
    if not is_ready("course"):
        print(f"Installing the course in {ENV}. This takes a few minutes, once.", flush=True)
        try:
            venv.create(ENV, clear=True, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(
                f"Could not make an environment in {ENV}: {error}\n"
                "On Debian and Ubuntu, install the package python3-venv first."
            )
        install("course", ".")
    if for_tests and not is_ready("tests"):
        print("Installing the test tools.", flush=True)
        begun = ENV / "tests.begun"
        # pip would trust a package that an interrupted run left half written.
        again = ["--force-reinstall"] if begun.exists() else []
        begun.touch()
        install("tests", ".[test,marking]", *again)


def run(arguments: "list[str]") -> int:
    os.environ["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    command = [str(PYTHON), *arguments]
    if os.name == "posix":
        os.execv(command[0], command)  # so that Ctrl+C and kill reach Jupyter itself
    process = subprocess.Popen(command)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # Jupyter has had the same Ctrl+C, and decides when to stop


def main(words: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    command = words[0] if words else ""
    if command in ("-h", "--help", "help"):
        print(__doc__)
        return 0
    try:
        set_up(for_tests=command == "test")
    except KeyboardInterrupt:
        sys.exit("\nThe install was interrupted. Run this again to finish it.")
    if command == "test":
        os.chdir(ROOT)
        return run(["-m", "pytest", *words[1:]])
    if command == "refresh":
        return run([str(ROOT / "tools" / "refresh_notebooks.py"), *words[1:]])
    if command not in ("lab", "present", "sheet"):
        words = ["lab", *words]
    return run(["-m", "posmaint_lite", *words])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
