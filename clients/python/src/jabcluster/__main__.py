"""Runs the jab command that this package uses: python -m jabcluster run FILE."""

import os
import subprocess
import sys

from ._engine import executable

if os.name == "nt":
    sys.exit(subprocess.call([executable(), *sys.argv[1:]]))
os.execv(executable(), [executable(), *sys.argv[1:]])
