"""The least adapter: the textbook formula for the normal cdf, behind qoracle's line protocol.

qoracle audit --command "python3 examples/adapters/normal.py"
"""

import math
import sys

for line in sys.stdin:
    request_id, *request = line.split()
    if request == ["version"]:
        reply = "1 + erf"
    elif request[:2] == ["normal", "cdf"]:
        reply = repr((1 + math.erf(float(request[2]) / math.sqrt(2))) / 2)
    else:
        reply = "unsupported"
    print(request_id, reply, flush=True)
