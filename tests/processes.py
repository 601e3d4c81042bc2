import os
import subprocess
import sys


def run_python(code, cwd=None, **environment):
    """What a new Python process prints. A failure shows its standard error."""
    # Python's own cache of bytecode would miss an edit made within a second of the last.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1", "PYTHONUTF8": "1"} | environment
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout
