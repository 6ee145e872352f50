"""The command `ddm`: the tool that the package holds."""

import os
import subprocess
import sys

from ._tool import executable


def main() -> None:
    command = [executable(), *sys.argv[1:]]
    if sys.platform == "win32":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
