#!/usr/bin/env python3
"""Print the licence at the top of the jsmn.h that a compiler finds. The arguments are its command line."""

import re
import subprocess
import sys

command = [*sys.argv[1:], "-E", "-C", "-x", "c", "-"]
text = subprocess.run(command, input=b"#include <jsmn.h>\n", stdout=subprocess.PIPE, check=True).stdout
comment = re.search(rb'jsmn\.h"[^\n]*\n\s*/\*(.*?)\*/', text, re.DOTALL)
if not comment or b"Copyright" not in comment[1]:
    sys.exit("jsmn.h does not begin with its licence; jsmn 1.1 or later is needed")
sys.stdout.buffer.write(b"libsdtf contains jsmn.\n" + re.sub(rb"(?m)^ \*? ?", b"", comment[1]))
