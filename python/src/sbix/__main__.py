"""``python -m sbix`` is the command, for where its folder is not on PATH."""

import os
import subprocess
import sys

from ._process import executable

if sys.platform == "win32":
    sys.exit(subprocess.call([executable(), *sys.argv[1:]]))
os.execv(executable(), ["sbix", *sys.argv[1:]])
